package io.cdfconnect.sink.mapping.input;

import io.cdfconnect.sink.spi.BadMessageException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Objects;
import java.util.zip.GZIPInputStream;

/** Unpacks a message that its producer compressed. */
final class Gzip {
  private Gzip() {}

  /** Returns the unpacked bytes of gzip, which its first two bytes show, and others unchanged. */
  static byte[] unpack(byte[] bytes) {
    MessageSize.check(bytes.length);
    if (bytes.length < 2 || bytes[0] != 0x1F || bytes[1] != (byte) 0x8B) {
      return bytes;
    }
    try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(bytes))) {
      return MessageSize.readUnpacked(in, "The message is gzip that");
    } catch (IOException e) {
      throw new BadMessageException(
          "The message begins as gzip does, but cannot be unpacked: %s. Correct the producer."
              .formatted(Objects.requireNonNullElse(e.getMessage(), "it ends too soon")));
    }
  }
}
