package io.cdfconnect.sink.mapping.input;

import java.util.function.Supplier;

/** Makes items of a format that is not text. The sink that takes the format supplies this. */
public interface BinaryDecoder {

  /**
   * Adds the message's items to {@code out}.
   *
   * @param bytes gives the value, unpacked if it is gzip, or throws a {@link
   *     io.cdfconnect.sink.spi.BadMessageException} if it cannot
   * @return whether it has counted any skips itself, so that the message needs no other
   */
  boolean read(Message message, Supplier<byte[]> bytes, Parts out);
}
