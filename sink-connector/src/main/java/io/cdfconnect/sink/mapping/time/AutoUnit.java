package io.cdfconnect.sink.mapping.time;

import static io.cdfconnect.sink.mapping.time.TimeKeys.TIMESTAMP_PATTERN;
import static io.cdfconnect.sink.mapping.time.TimeKeys.TIMESTAMP_UNIT;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.sink.mapping.convert.Origin;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.temporal.Temporal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Finds the unit of a number under {@code cdf.timestamp.unit=auto}. It goes by the number's size,
 * but refuses one that is unlikely as a count since 1970 and likely in another form, such as a
 * FILETIME that would otherwise be stored in 1974.
 */
final class AutoUnit {
  private static final Instant FIRST_LIKELY = Instant.parse("2000-01-01T00:00:00Z");
  private static final long FIRST_LIKELY_MILLIS = FIRST_LIKELY.toEpochMilli();
  private static final Duration LIKELY_AHEAD = Duration.ofDays(366);

  /** The dates without separators that can be mistaken for a count since 1970. */
  private static final Map<String, TimePattern> COMPACT = new LinkedHashMap<>();

  static {
    for (String rest : List.of("", "HH", "HHmm", "HHmmss")) {
      COMPACT.put("yyyyMMdd" + rest, TimePattern.compile("yyyyMMdd" + rest));
    }
    for (String pattern : List.of("yyMMddHHmm", "yyMMddHHmmss", "yyMMddHHmmssSSS")) {
      COMPACT.put(pattern, TimePattern.compile(pattern));
    }
    for (int digits = 1; digits <= 7; digits++) {
      String pattern = "yyyyMMddHHmmss" + "S".repeat(digits);
      COMPACT.put(pattern, TimePattern.compile(pattern));
    }
  }

  private final InstantSource clock;

  /** The clock is read only for a time past this, which its last reading gave. */
  private long lastLikelyMillis;

  AutoUnit(InstantSource clock) {
    this.clock = clock;
  }

  /** Whether this number, as epoch milliseconds, lies between 2000 and a year from now. */
  boolean isLikelyMillis(long millis) {
    if (millis > lastLikelyMillis) {
      lastLikelyMillis = clock.instant().plus(LIKELY_AHEAD).toEpochMilli();
    }
    return millis >= FIRST_LIKELY_MILLIS && millis <= lastLikelyMillis;
  }

  EpochUnit unitOf(BigDecimal count, JsonNode value, Origin origin) {
    EpochUnit unit = EpochUnit.bySize(count);
    Instant time = unit == null ? null : unit.read(count);
    if (unit != null && isLikely(time)) {
      return unit;
    }
    String setting = likelySetting(count);
    if (setting != null) {
      throw origin.refuse(
          value,
          "a time that reads in one way, but "
              + (time == null ? "it is no count since 1970" : "since 1970 it is " + time)
              + ", and it looks like another form",
          "Set %s if that is meant, or else %s to seconds, millis, micros or nanos"
              .formatted(setting, TIMESTAMP_UNIT));
    }
    if (unit == null) {
      throw origin.refuse(
          value,
          "a number whose size shows its unit",
          "Set " + TIMESTAMP_UNIT + " to seconds, millis, micros or nanos");
    }
    return unit;
  }

  /** The setting under which the number is a likely time, if there is one. */
  private @Nullable String likelySetting(BigDecimal count) {
    for (EpochUnit other : List.of(EpochUnit.FILETIME, EpochUnit.TICKS, EpochUnit.OLE)) {
      if (isLikely(other.read(count))) {
        return TIMESTAMP_UNIT + "=" + other.name().toLowerCase(Locale.ROOT);
      }
    }
    String digits = count.toBigInteger().toString();
    for (Map.Entry<String, TimePattern> compact : COMPACT.entrySet()) {
      if (compact.getKey().length() == digits.length() && isLikely(compact.getValue(), digits)) {
        return TIMESTAMP_PATTERN + "=" + compact.getKey();
      }
    }
    return null;
  }

  private boolean isLikely(TimePattern pattern, String digits) {
    try {
      Temporal time = pattern.parse(digits, ZoneOffset.UTC);
      return time != null
          && isLikely(LocalDate.from(time).atStartOfDay().toInstant(ZoneOffset.UTC));
    } catch (DateTimeException noSuchDay) {
      return false;
    }
  }

  private boolean isLikely(@Nullable Instant time) {
    return time != null && isLikelyMillis(time.toEpochMilli());
  }
}
