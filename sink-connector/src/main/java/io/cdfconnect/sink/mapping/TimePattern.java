package io.cdfconnect.sink.mapping;

import java.text.ParsePosition;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.Temporal;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A spelling of time given as a {@link DateTimeFormatter} pattern. */
final class TimePattern {

  private static final ZonedDateTime SAMPLE =
      ZonedDateTime.of(2026, 11, 23, 17, 45, 56, 0, ZoneId.of("Europe/Oslo"));

  private static final TimePattern RFC_1123 = new TimePattern(DateTimeFormatter.RFC_1123_DATE_TIME);
  private static final TimePattern MONTH_NAME = compile("d[ ][-]MMM[ ][-]yyyy[ HH:mm[:ss[.SSS]]]");

  private final DateTimeFormatter formatter;

  private TimePattern(DateTimeFormatter formatter) {
    this.formatter = formatter;
  }

  /** Throws IllegalArgumentException for a pattern that is malformed or would misread. */
  static TimePattern compile(String pattern) {
    DateTimeFormatter formatter =
        new DateTimeFormatterBuilder()
            .parseCaseInsensitive()
            .appendPattern(pattern)
            // Strict parsing, which refuses 31 February, takes "yyyy" only with an era.
            .parseDefaulting(ChronoField.ERA, 1)
            .toFormatter(Locale.ENGLISH)
            .withResolverStyle(ResolverStyle.STRICT);
    TemporalAccessor read;
    try {
      read = formatter.parse(formatter.format(SAMPLE));
    } catch (DateTimeException | IndexOutOfBoundsException e) {
      // Java 17 throws the second for more than ten y in a row.
      throw new IllegalArgumentException("it cannot read what it writes: " + e.getMessage(), e);
    }
    if (!SAMPLE.toLocalDate().equals(read.query(TemporalQueries.localDate()))) {
      throw new IllegalArgumentException("it needs a year (yyyy), a month (MM) and a day (dd)");
    }
    if (read.query(TemporalQueries.localTime()) == null && hasTimeField(read)) {
      throw new IllegalArgumentException("it gives no time of day: use HH, or hh with a (AM, PM)");
    }
    return new TimePattern(formatter);
  }

  /** Reads the spellings that name the month, and so leave no doubt which part is the day. */
  static @Nullable Temporal parseWithMonthName(String text) {
    Temporal time = RFC_1123.parse(text);
    return time != null ? time : MONTH_NAME.parse(text);
  }

  /** As {@link IsoText#parse}. */
  @Nullable Temporal parse(String text) {
    ParsePosition position = new ParsePosition(0);
    if (formatter.parseUnresolved(text, position) == null || position.getIndex() < text.length()) {
      return null;
    }
    TemporalAccessor read = formatter.parse(text);
    LocalDate date = LocalDate.from(read);
    LocalTime time = read.query(TemporalQueries.localTime());
    if (time == null) {
      if (hasTimeField(read)) {
        throw new DateTimeException("the time of day is incomplete");
      }
      return date;
    }
    ZoneOffset offset = read.query(TemporalQueries.offset());
    if (offset != null) {
      return date.atTime(time).atOffset(offset);
    }
    return read.isSupported(ChronoField.INSTANT_SECONDS) ? Instant.from(read) : date.atTime(time);
  }

  private static boolean hasTimeField(TemporalAccessor read) {
    for (ChronoField field : ChronoField.values()) {
      if (field.isTimeBased() && read.isSupported(field)) {
        return true;
      }
    }
    return false;
  }
}
