package io.cdfconnect.sink.mapping.time;

import java.text.ParsePosition;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.OffsetDateTime;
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
import java.util.Optional;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A spelling of time given as a {@link DateTimeFormatter} pattern. */
final class TimePattern {

  private static final ZonedDateTime SAMPLE =
      ZonedDateTime.of(2026, 11, 23, 17, 45, 56, 0, ZoneId.of("Europe/Oslo"));

  /** Stands in for a name while Java reads the rest. No real offset can be taken for it. */
  private static final ZoneOffset PLACEHOLDER_ZONE = ZoneOffset.of("+17:59");

  /** A quoted literal, or a run of one pattern letter. */
  private static final Pattern ELEMENT = Pattern.compile("'[^']*'|([A-Za-z])\\1*");

  private static final Pattern LAST_WORD = Pattern.compile("'(.*?)([A-Za-z]+)'");

  /** Words that are not the start of a region's id or of an offset such as GMT+01:00. */
  private static final Pattern ZONE_NAME =
      Pattern.compile("[A-Za-z]++(?![/_+\\d]|-\\d)( [A-Za-z]++){0,5}");

  private static final TimePattern RFC_1123 =
      new TimePattern(DateTimeFormatter.RFC_1123_DATE_TIME, null);
  private static final TimePattern MONTH_NAME = compile("d[ ][-]MMM[ ][-]yyyy[ HH:mm[:ss[.SSS]]]");

  private final DateTimeFormatter formatter;

  /** Reads what comes before the zone, if the pattern has one that can be a name. */
  private final @Nullable DateTimeFormatter beforeZone;

  private TimePattern(DateTimeFormatter formatter, @Nullable DateTimeFormatter beforeZone) {
    this.formatter = formatter;
    this.beforeZone = beforeZone;
  }

  /** Throws IllegalArgumentException for a pattern that is malformed or would misread. */
  static TimePattern compile(String given) {
    String pattern = withLiteralZone(given);
    DateTimeFormatter formatter = formatter(pattern);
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
    return new TimePattern(
        formatter,
        first(pattern, "zvV")
            .map(zone -> formatter(pattern.substring(0, zone.start())))
            .orElse(null));
  }

  /** Reads the spellings that name the month, and so leave no doubt which part is the day. */
  static @Nullable Temporal parseWithMonthName(String text) {
    Temporal time = RFC_1123.parse(text, ZoneOffset.UTC);
    return time != null ? time : MONTH_NAME.parse(text, ZoneOffset.UTC);
  }

  /**
   * As {@link IsoText#parse}.
   *
   * @param zone settles the meaning of a zone's abbreviation
   * @throws AmbiguousTimeException if the text names a zone and still is not one moment
   */
  @Nullable Temporal parse(String text, ZoneId zone) {
    ParsePosition start = new ParsePosition(0);
    boolean reachesZone = beforeZone != null && beforeZone.parseUnresolved(text, start) != null;
    String name = reachesZone ? zoneName(text.substring(start.getIndex())) : null;
    if (name == null) {
      return parse(text);
    }
    String rest = text.substring(start.getIndex() + name.length());
    Temporal time = parse(text.substring(0, start.getIndex()) + PLACEHOLDER_ZONE + rest);
    if (!(time instanceof OffsetDateTime read) || !read.getOffset().equals(PLACEHOLDER_ZONE)) {
      return time;
    }
    Set<ZoneOffset> offsets = ZoneNames.offsets(name, zone, read.toLocalDateTime());
    if (offsets.size() != 1) {
      throw new AmbiguousTimeException(
          name + " is the name of several offsets", "a region that uses the one that is meant");
    }
    return read.withOffsetSameLocal(offsets.iterator().next());
  }

  private @Nullable Temporal parse(String text) {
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
    ZoneId region = read.query(TemporalQueries.zoneId());
    return region == null
        ? date.atTime(time)
        : AmbiguousTimeException.resolve(date.atTime(time), region);
  }

  /** The longest name of a zone with which the text begins. */
  private static @Nullable String zoneName(String text) {
    Matcher words = ZONE_NAME.matcher(text);
    String name = words.lookingAt() ? words.group() : "";
    while (!name.isEmpty() && !ZoneNames.isKnown(name)) {
      name = name.substring(0, Math.max(0, name.lastIndexOf(' ')));
    }
    return name.isEmpty() ? null : name;
  }

  /** People write the Z of ISO 8601, or UTC, as a literal. It still says what the offset is. */
  private static String withLiteralZone(String pattern) {
    if (first(pattern, "zvVXxZO").isEmpty()) {
      for (MatchResult element : ELEMENT.matcher(pattern).results().toList()) {
        Matcher literal = LAST_WORD.matcher(element.group());
        if (literal.matches() && ZoneNames.isUsual(literal.group(2))) {
          String kept = literal.group(1).isEmpty() ? "" : "'" + literal.group(1) + "'";
          return pattern.substring(0, element.start())
              + kept
              + "z"
              + pattern.substring(element.end());
        }
      }
    }
    return pattern;
  }

  /** The first run of one of these pattern letters, outside quotes. */
  private static Optional<MatchResult> first(String pattern, String letters) {
    return ELEMENT
        .matcher(pattern)
        .results()
        .filter(element -> element.group(1) != null && letters.contains(element.group(1)))
        .findFirst();
  }

  private static DateTimeFormatter formatter(String pattern) {
    return new DateTimeFormatterBuilder()
        .parseCaseInsensitive()
        .appendPattern(pattern)
        // Strict parsing, which refuses 31 February, takes "yyyy" only with an era.
        .parseDefaulting(ChronoField.ERA, 1)
        .toFormatter(Locale.ENGLISH)
        .withResolverStyle(ResolverStyle.STRICT);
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
