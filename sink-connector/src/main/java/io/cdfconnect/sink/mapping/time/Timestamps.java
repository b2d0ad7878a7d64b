package io.cdfconnect.sink.mapping.time;

import static io.cdfconnect.sink.mapping.time.TimeKeys.TIMESTAMP_PATTERN;
import static io.cdfconnect.sink.mapping.time.TimeKeys.TIMESTAMP_UNIT;
import static io.cdfconnect.sink.mapping.time.TimeKeys.TIMESTAMP_ZONE;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.cdfconnect.common.config.Choices;
import io.cdfconnect.sink.mapping.convert.Convert;
import io.cdfconnect.sink.mapping.convert.DecimalSeparator;
import io.cdfconnect.sink.mapping.convert.EpochMillisNode;
import io.cdfconnect.sink.mapping.convert.Excerpt;
import io.cdfconnect.sink.mapping.convert.InfiniteTimes;
import io.cdfconnect.sink.mapping.convert.MappingLog;
import io.cdfconnect.sink.mapping.convert.Numbers;
import io.cdfconnect.sink.mapping.convert.Origin;
import io.cdfconnect.sink.mapping.input.Item;
import io.cdfconnect.sink.spi.BadMessageException;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.InstantSource;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.Temporal;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.common.config.AbstractConfig;
import org.jspecify.annotations.Nullable;

/** Reads times and dates as the {@code cdf.timestamp.*} keys say, and never guesses at one. */
public final class Timestamps {
  private static final MappingLog LOG = new MappingLog(Timestamps.class);

  private static final int MAX_TEXT = 200;
  private static final Instant FIRST = Instant.parse("0001-01-01T00:00:00Z");
  private static final Instant LAST = Instant.parse("9999-12-31T23:59:59.999999999Z");
  private static final Pattern DAY_OR_MONTH_FIRST =
      Pattern.compile("\\d{1,2}[-/.]\\d{1,2}[-/.]\\d{2,4}\\b");

  /** As .NET's older serializers write a time. The number is in UTC whatever offset follows it. */
  private static final Pattern DOT_NET_DATE =
      Pattern.compile("\\\\?/Date\\((-?\\d{1,15})([+-]\\d{4})?\\)\\\\?/");

  private final EpochUnit unit;
  private final AutoUnit autoUnit;
  private final ZoneId zone;
  private final @Nullable TimePattern pattern;
  private final DecimalSeparator separator;
  private boolean warnOfZone;

  /** Reads the keys of {@link TimeKeys}. The result is for one thread. */
  public Timestamps(AbstractConfig config) {
    this(config, InstantSource.system());
  }

  Timestamps(AbstractConfig config, InstantSource clock) {
    unit = Choices.get(config, TIMESTAMP_UNIT, EpochUnit.class);
    autoUnit = new AutoUnit(clock);
    zone = ZoneId.of(config.getString(TIMESTAMP_ZONE));
    String text = config.getString(TIMESTAMP_PATTERN);
    pattern = text == null || text.isEmpty() ? null : TimePattern.compile(text);
    separator = DecimalSeparator.of(config);
    warnOfZone = !config.originals().containsKey(TIMESTAMP_ZONE);
  }

  /** Epoch milliseconds in the years 1 to 9999. Anything finer is floored. */
  public long millis(JsonNode value, Item item, Origin origin) {
    return instant(value, item, origin).toEpochMilli();
  }

  /** As {@link #millis}, to the nanosecond. */
  public Instant instant(JsonNode value, Item item, Origin origin) {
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
  public LocalDate date(JsonNode value, Item item, Origin origin) {
    JsonNode number = separator.read(value);
    if (Numbers.isLong(value)) {
      refuseIfInfinite(InfiniteTimes.ofDate(value.longValue()), origin);
    }
    if (number != null && unit == EpochUnit.AUTO && Math.abs(number.doubleValue()) < 1e7) {
      throw origin.refuse(
          value,
          "a date such as 2026-03-04",
          "A count of days is read only with a schema that calls it a date, or from a spreadsheet with "
              + TIMESTAMP_UNIT
              + "=ole");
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

  /** Ends the cure for a time out of range. No unit applies to a value that has a logical type. */
  public static String unitAdvice(JsonNode value) {
    return Convert.time(value) == null ? ", or set " + TIMESTAMP_UNIT : "";
  }

  /** An Instant, OffsetDateTime, LocalDateTime or LocalDate. */
  private Temporal read(JsonNode value, Item item, Origin origin) {
    if (value instanceof EpochMillisNode) {
      return Instant.ofEpochMilli(value.longValue());
    }
    Temporal logical = Convert.time(value);
    if (logical instanceof Instant || logical instanceof LocalDate) {
      return logical;
    }
    if (Numbers.isLong(value)) {
      refuseIfInfinite(InfiniteTimes.ofTimestamp(value.longValue()), origin);
    } else if (value.isTextual() && InfiniteTimes.isWord(value.textValue())) {
      refuseIfInfinite(value.textValue(), origin);
    }
    try {
      if (value.isNumber()) {
        // A pattern such as yyyyMMddHHmmss describes numbers too.
        Temporal spelled =
            pattern == null ? null : pattern.parse(Convert.text(value, origin), zone);
        return spelled != null ? spelled : fromNumber(value, value, item, origin);
      }
      if (value.isTextual() && value.textValue().length() <= MAX_TEXT) {
        return fromText(value, item, origin);
      }
    } catch (AmbiguousTimeException e) {
      throw e.refuse(value, origin);
    } catch (DateTimeException e) {
      throw doesNotExist(value, origin, e);
    }
    throw origin.refuse(value, "a time, as a number since 1970 or as ISO 8601 text");
  }

  private Temporal fromText(JsonNode value, Item item, Origin origin) {
    String text = value.textValue().strip();
    Temporal time = pattern == null ? null : pattern.parse(text, zone);
    time = time == null ? IsoText.parse(text) : time;
    if (time != null) {
      return time;
    }
    JsonNode number = separator.read(value);
    if (number != null) {
      return fromNumber(number, value, item, origin);
    }
    Matcher dotNet = DOT_NET_DATE.matcher(text);
    time =
        dotNet.matches()
            ? Instant.ofEpochMilli(Long.parseLong(dotNet.group(1)))
            : TimePattern.parseWithMonthName(text);
    if (time != null) {
      return time;
    }
    if (pattern == null && DAY_OR_MONTH_FIRST.matcher(text).lookingAt()) {
      throw origin.refuse(
          value,
          "the year first, since otherwise either the day or the month could come first",
          "Set " + TIMESTAMP_PATTERN + " to say which, such as dd/MM/yyyy HH:mm:ss");
    }
    if (separator.isDoubtful(value)) {
      throw separator.refuse(value, origin);
    }
    throw origin.refuse(
        value,
        "a time such as 2026-03-04T12:00:00Z, or a number since 1970",
        "Correct the message, or set " + TIMESTAMP_PATTERN + " to its spelling");
  }

  private Temporal fromNumber(JsonNode number, JsonNode value, Item item, Origin origin) {
    if (unit == EpochUnit.AUTO
        && Numbers.isLong(number)
        && autoUnit.isLikelyMillis(number.longValue())) {
      return Instant.ofEpochMilli(number.longValue());
    }
    BigDecimal count = Numbers.exact(number);
    if (count == null) {
      throw outOfRange(value, origin);
    }
    EpochUnit counted = unit;
    if (unit == EpochUnit.AUTO) {
      counted =
          item.message().isFromSource() ? EpochUnit.MILLIS : autoUnit.unitOf(count, value, origin);
    }
    Instant time = counted.read(count);
    if (time == null) {
      throw outOfRange(value, origin);
    }
    return counted.isLocal() ? LocalDateTime.ofInstant(time, ZoneOffset.UTC) : time;
  }

  private Instant inZone(LocalDateTime local, JsonNode value, Origin origin) {
    noteZoneUsed(origin);
    try {
      return AmbiguousTimeException.resolve(local, zone).toInstant();
    } catch (AmbiguousTimeException e) {
      throw e.refuse(value, origin);
    }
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

  private static Temporal utc(Instant at, JsonNode value, Origin origin) {
    if (at.isBefore(FIRST) || at.isAfter(LAST)) {
      throw outOfRange(value, origin);
    }
    return at.atOffset(ZoneOffset.UTC);
  }

  private static void refuseIfInfinite(@Nullable String infinity, Origin origin) {
    if (infinity != null) {
      throw origin.refuse(
          TextNode.valueOf(infinity),
          "a finite time, since CDF has no other",
          "Store NULL or a real time in the database, or write the column to a text property");
    }
  }

  private static BadMessageException outOfRange(JsonNode value, Origin origin) {
    return origin.refuse(
        value, "a time in the years 1 to 9999", "Correct the message" + unitAdvice(value));
  }

  private static BadMessageException doesNotExist(JsonNode value, Origin origin, Exception fault) {
    Throwable cause = fault.getCause() == null ? fault : fault.getCause();
    return origin.refuse(
        value,
        "a day and time that exist (" + cause.getMessage() + ")",
        "Correct the message, or " + TIMESTAMP_PATTERN);
  }
}
