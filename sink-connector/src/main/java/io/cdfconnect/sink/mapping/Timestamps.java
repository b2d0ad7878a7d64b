package io.cdfconnect.sink.mapping;

import static io.cdfconnect.sink.mapping.MappingKeys.TIMESTAMP_PATTERN;
import static io.cdfconnect.sink.mapping.MappingKeys.TIMESTAMP_UNIT;
import static io.cdfconnect.sink.mapping.MappingKeys.TIMESTAMP_ZONE;

import io.cdfconnect.common.config.Choices;
import io.cdfconnect.sink.spi.BadMessageException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.Temporal;
import java.util.Date;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.kafka.common.config.AbstractConfig;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads times and dates as the {@code cdf.timestamp.*} keys say, and never guesses at one. */
public final class Timestamps {
  private static final Logger LOG = LoggerFactory.getLogger(Timestamps.class);

  private static final String FORMAT_HEADER = "cdf.format";
  private static final int MAX_TEXT = 200;
  private static final Instant FIRST = Instant.parse("0001-01-01T00:00:00Z");
  private static final Instant LAST = Instant.parse("9999-12-31T23:59:59.999999999Z");
  private static final Pattern DAY_OR_MONTH_FIRST =
      Pattern.compile("\\d{1,2}[-/.]\\d{1,2}[-/.]\\d{2,4}\\b");

  /** The unit of a number since 1970. */
  enum Unit {
    AUTO(0),
    SECONDS(1),
    MILLIS(1_000),
    MICROS(1_000_000),
    NANOS(1_000_000_000);

    private final long perSecond;

    Unit(long perSecond) {
      this.perSecond = perSecond;
    }
  }

  private final Unit unit;
  private final ZoneId zone;
  private final @Nullable TimePattern pattern;

  /** Whether the commonest case, a long of the size of epoch millis, needs no further thought. */
  private final boolean plainMillis;

  private boolean warnOfZone;

  /** Reads the keys of {@link MappingKeys#defineTimestamps}. */
  public Timestamps(AbstractConfig config) {
    unit = Choices.get(config, TIMESTAMP_UNIT, Unit.class);
    zone = ZoneId.of(config.getString(TIMESTAMP_ZONE)).normalized();
    String text = config.getString(TIMESTAMP_PATTERN);
    pattern = text == null || text.isEmpty() ? null : TimePattern.compile(text);
    plainMillis = pattern == null && (unit == Unit.AUTO || unit == Unit.MILLIS);
    warnOfZone = !config.originals().containsKey(TIMESTAMP_ZONE);
  }

  /** Epoch milliseconds in the years 1 to 9999. Anything finer is floored. */
  public long millis(@Nullable Object value, Item item, Origin origin) {
    return instant(value, item, origin).toEpochMilli();
  }

  /** Whether this whole number is epoch milliseconds, whatever else its message says. */
  public boolean readsAsMillis(long number) {
    return plainMillis && hasSizeOfMillis(number);
  }

  /** As {@link #millis}, to the nanosecond. */
  public Instant instant(@Nullable Object value, Item item, Origin origin) {
    if (value instanceof Long millis && readsAsMillis(millis)) {
      return Instant.ofEpochMilli(millis);
    }
    Temporal time = read(value, item, origin);
    Instant instant;
    if (time instanceof Instant given) {
      instant = given;
    } else if (time instanceof OffsetDateTime given) {
      instant = given.toInstant();
    } else if (time instanceof LocalDateTime local) {
      instant = inZone(local, value, origin);
    } else {
      noteZoneUsed(origin);
      instant = LocalDate.from(time).atStartOfDay(zone).toInstant();
    }
    if (instant.isBefore(FIRST) || instant.isAfter(LAST)) {
      throw outOfRange(value, origin);
    }
    return instant;
  }

  /** A date in the years 1 to 9999. A time is one only at midnight, so that nothing is cut off. */
  public LocalDate date(@Nullable Object value, Item item, Origin origin) {
    Number number = Numbers.read(value);
    if (number != null && unit == Unit.AUTO && Math.abs(number.doubleValue()) < 1e7) {
      throw origin.refuse(
          value,
          "a date such as 2026-03-04",
          "A count of days is read only with a schema that calls it a date");
    }
    Temporal read = read(value, item, origin);
    Temporal time = read instanceof Instant at ? utc(at, value, origin) : read;
    if (!(time instanceof LocalDate) && !LocalTime.from(time).equals(LocalTime.MIDNIGHT)) {
      throw origin.refuse(value, "a date without a time of day");
    }
    LocalDate date = LocalDate.from(time);
    if (date.getYear() < 1 || date.getYear() > 9999) {
      throw outOfRange(value, origin);
    }
    return date;
  }

  /** An Instant, OffsetDateTime, LocalDateTime or LocalDate. */
  @SuppressWarnings("JavaUtilDate") // What a transform may leave in a schemaless message.
  private Temporal read(@Nullable Object value, Item item, Origin origin) {
    if (value instanceof EpochMillis millis) {
      return Instant.ofEpochMilli(millis.longValue());
    }
    if (value instanceof Number number) {
      // A pattern such as yyyyMMddHHmmss describes numbers too.
      Temporal spelled =
          pattern == null || !Numbers.isLong(number) ? null : byPattern(number.toString(), origin);
      return spelled != null ? spelled : fromNumber(number, value, item, origin);
    }
    if (value instanceof String text && text.length() <= MAX_TEXT) {
      return fromText(text.strip(), item, origin);
    }
    if (value instanceof Instant || value instanceof LocalDate) {
      return (Temporal) value;
    }
    if (value instanceof Date date) {
      return Instant.ofEpochMilli(date.getTime());
    }
    throw origin.refuse(value, "a time, as a number since 1970 or as ISO 8601 text");
  }

  private Temporal fromText(String text, Item item, Origin origin) {
    Temporal time = byPattern(text, origin);
    if (time != null) {
      return time;
    }
    try {
      time = IsoText.parse(text);
      Number number = time == null ? Numbers.read(text) : null;
      if (number != null) {
        return fromNumber(number, text, item, origin);
      }
      time = time == null ? TimePattern.parseWithMonthName(text) : time;
    } catch (DateTimeException e) {
      throw doesNotExist(text, origin, e);
    }
    if (time != null) {
      return time;
    }
    if (pattern == null && DAY_OR_MONTH_FIRST.matcher(text).lookingAt()) {
      throw origin.refuse(
          text,
          "the year first, since otherwise either the day or the month could come first",
          "Set " + TIMESTAMP_PATTERN + " to say which, such as dd/MM/yyyy HH:mm:ss");
    }
    throw origin.refuse(
        text,
        "a time such as 2026-03-04T12:00:00Z, or a number since 1970",
        "Correct the message, or set " + TIMESTAMP_PATTERN + " to its spelling");
  }

  private @Nullable Temporal byPattern(String text, Origin origin) {
    try {
      return pattern == null ? null : pattern.parse(text);
    } catch (DateTimeException e) {
      throw doesNotExist(text, origin, e);
    }
  }

  private Instant fromNumber(Number number, Object value, Item item, Origin origin) {
    boolean whole = Numbers.isLong(number);
    BigDecimal exact = whole ? null : Numbers.exact(number);
    if (!whole && (exact == null || Math.abs(exact.doubleValue()) >= 9e18)) {
      throw outOfRange(value, origin);
    }
    BigDecimal floor = exact == null ? null : exact.setScale(0, RoundingMode.FLOOR);
    long count = floor == null ? number.longValue() : floor.longValue();
    long perSecond = unitOf(count, value, item, origin).perSecond;
    long nanosEach = 1_000_000_000 / perSecond;
    long seconds = Math.floorDiv(count, perSecond);
    if (seconds < FIRST.getEpochSecond() || seconds > LAST.getEpochSecond()) {
      throw outOfRange(value, origin);
    }
    long nanos = (count - seconds * perSecond) * nanosEach;
    if (exact != null) {
      nanos += exact.subtract(floor).multiply(BigDecimal.valueOf(nanosEach)).longValue();
    }
    return Instant.ofEpochSecond(seconds, nanos);
  }

  private Unit unitOf(long count, Object value, Item item, Origin origin) {
    if (unit != Unit.AUTO) {
      return unit;
    }
    if (hasSizeOfMillis(count) || item.record().headers().lastWithName(FORMAT_HEADER) != null) {
      return Unit.MILLIS;
    }
    if (count >= 1_000_000_000L && count <= 4_102_444_799L) {
      return Unit.SECONDS;
    }
    if (count >= 100_000_000_000_000L) {
      return count < 100_000_000_000_000_000L ? Unit.MICROS : Unit.NANOS;
    }
    throw origin.refuse(
        value,
        "a number whose size shows its unit",
        "Set " + TIMESTAMP_UNIT + " to seconds, millis, micros or nanos");
  }

  private static boolean hasSizeOfMillis(long count) {
    return count >= 100_000_000_000L && count < 100_000_000_000_000L;
  }

  private Instant inZone(LocalDateTime local, @Nullable Object value, Origin origin) {
    noteZoneUsed(origin);
    List<ZoneOffset> offsets = zone.getRules().getValidOffsets(local);
    if (offsets.size() != 1) {
      throw origin.refuse(
          value,
          "one moment, but the clocks in "
              + zone
              + (offsets.isEmpty() ? " skip that time" : " show that time twice"),
          "Send an offset with the time, or set " + TIMESTAMP_ZONE + " to a fixed offset");
    }
    return local.toInstant(offsets.get(0));
  }

  private void noteZoneUsed(Origin origin) {
    if (warnOfZone) {
      warnOfZone = false;
      LOG.warn(
          "Field {} holds a time without an offset, which is read as UTC. Set {} to the zone that"
              + " is meant, or to UTC to silence this.",
          Excerpt.of(origin.field()),
          TIMESTAMP_ZONE);
    }
  }

  private static Temporal utc(Instant at, @Nullable Object value, Origin origin) {
    if (at.isBefore(FIRST) || at.isAfter(LAST)) {
      throw outOfRange(value, origin);
    }
    return at.atOffset(ZoneOffset.UTC);
  }

  private static BadMessageException outOfRange(@Nullable Object value, Origin origin) {
    return origin.refuse(
        value, "a time in the years 1 to 9999", "Correct the message, or set " + TIMESTAMP_UNIT);
  }

  private static BadMessageException doesNotExist(String text, Origin origin, Exception fault) {
    Throwable cause = fault.getCause() == null ? fault : fault.getCause();
    return origin.refuse(
        text,
        "a day and time that exist (" + cause.getMessage() + ")",
        "Correct the message, or " + TIMESTAMP_PATTERN);
  }
}
