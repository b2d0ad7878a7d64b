package io.cdfconnect.sink.mapping.input;

import io.cdfconnect.sink.spi.BadMessageException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Objects;
import java.util.zip.GZIPInputStream;

/** Unpacks a message that its producer compressed, and enforces the limit on a message's size. */
final class Gzip {
  static final int MAX_BYTES = 16 * 1024 * 1024;

  private Gzip() {}

  /** Returns the unpacked bytes of gzip, which its first two bytes show, and others unchanged. */
  static byte[] unpack(byte[] bytes) {
    checkSize(bytes.length);
    if (bytes.length < 2 || bytes[0] != 0x1F || bytes[1] != (byte) 0x8B) {
      return bytes;
    }
    try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(bytes))) {
      byte[] unpacked = in.readNBytes(MAX_BYTES);
      if (in.read() >= 0) {
        throw new BadMessageException(
            "The message is gzip that unpacks to more than the limit of 16 MiB. Split it into"
                + " several.");
      }
      return unpacked;
    } catch (IOException e) {
      throw new BadMessageException(
          "The message begins as gzip does, but cannot be unpacked: %s. Correct the producer."
              .formatted(Objects.requireNonNullElse(e.getMessage(), "it ends too soon")));
    }
  }

  static void checkSize(int bytes) {
    if (bytes > MAX_BYTES) {
      throw new BadMessageException(
          "The message has " + bytes + " bytes; the limit is 16 MiB. Split it into several.");
    }
  }
}
