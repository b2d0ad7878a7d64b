package io.cdfconnect.sink.mapping.input;

import io.cdfconnect.sink.spi.BadMessageException;
import java.io.IOException;
import java.io.InputStream;

/** Enforces the limit on a message's size, both as it arrives and once it is unpacked. */
public final class MessageSize {
  static final int MAX_BYTES = 16 * 1024 * 1024;

  private MessageSize() {}

  static void check(int bytes) {
    if (bytes > MAX_BYTES) {
      throw new BadMessageException(
          "The message has " + bytes + " bytes; the limit is 16 MiB. Split it into several.");
    }
  }

  /** Reads all that a decompressor gives. {@code what} begins the error if that is too much. */
  public static byte[] readUnpacked(InputStream in, String what) throws IOException {
    byte[] unpacked = in.readNBytes(MAX_BYTES);
    if (in.read() >= 0) {
      throw new BadMessageException(
          what + " unpacks to more than the limit of 16 MiB. Split it into several.");
    }
    return unpacked;
  }
}
