package io.cdfconnect.sink.mapping.time;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.sink.mapping.convert.Origin;
import io.cdfconnect.sink.spi.BadMessageException;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;

/** A local time that is not one moment in its zone. */
final class AmbiguousTimeException extends DateTimeException {
  private static final long serialVersionUID = 1L;

  private final String betterZone;

  /** {@code betterZone} says what {@code cdf.timestamp.zone} should be to settle it. */
  AmbiguousTimeException(String cause, String betterZone) {
    super(cause);
    this.betterZone = betterZone;
  }

  /** Gives a local time its offset, or throws if the zone's clocks skip or repeat that time. */
  static OffsetDateTime resolve(LocalDateTime local, ZoneId zone) {
    List<ZoneOffset> offsets = zone.getRules().getValidOffsets(local);
    if (offsets.size() != 1) {
      throw new AmbiguousTimeException(
          "the clocks in "
              + zone
              + (offsets.isEmpty() ? " skip that time" : " show that time twice"),
          "a fixed offset");
    }
    return local.atOffset(offsets.get(0));
  }

  BadMessageException refuse(JsonNode value, Origin origin) {
    return origin.refuse(
        value,
        "one moment, but " + getMessage(),
        "Send an offset with the time, or set " + TimeKeys.TIMESTAMP_ZONE + " to " + betterZone);
  }
}
