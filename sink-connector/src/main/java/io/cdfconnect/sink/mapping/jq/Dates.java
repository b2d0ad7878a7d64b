package io.cdfconnect.sink.mapping.jq;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.TextNode;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.format.SignStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.Locale;
import java.util.Objects;

/**
 * The builtins on times, all in UTC. A time is seconds since 1970, or jq's broken-down form: year,
 * month from 0, day, hour, minute, second, weekday from Sunday as 0, and day of the year from 0.
 */
final class Dates {
  private static final int MAX_FORMAT_LENGTH = 200;

  private Dates() {}

  static void addTo(FunctionTable table) {
    add(
        table,
        "todateiso8601/0",
        (in, args, budget) -> TextNode.valueOf(fromSeconds(in).withNano(0).toInstant().toString()));
    add(table, "gmtime/0", (in, args, budget) -> brokenDown(fromSeconds(in)));
    add(table, "mktime/0", (in, args, budget) -> Numbers.of(fromParts(in).toEpochSecond()));
    add(table, "strptime/1", (in, args, budget) -> brokenDown(parse(in, Texts.text(args[0]))));
    add(
        table,
        "strftime/1",
        (in, args, budget) ->
            TextNode.valueOf(
                formatter(Texts.text(args[0]), false)
                    .format(in.isArray() ? fromParts(in) : fromSeconds(in))));
    add(
        table,
        "fromdateiso8601/0",
        (in, args, budget) -> {
          OffsetDateTime time = OffsetDateTime.parse(Texts.text(in));
          return Numbers.of(time.toEpochSecond() + time.getNano() / 1e9);
        });
  }

  private static void add(FunctionTable table, String signature, FunctionTable.Value function) {
    table.value(
        signature,
        (in, args, budget) -> {
          budget.step(50);
          budget.allocate(ValueSizes.ARRAY + 8 * ValueSizes.NUMBER);
          try {
            return function.apply(in, args, budget);
          } catch (DateTimeException | ArithmeticException e) {
            throw new JqError(
                JqError.describe(in) + " is no time for " + signature + ": " + e.getMessage());
          }
        });
  }

  private static OffsetDateTime fromSeconds(JsonNode value) throws JqError {
    double seconds = Numbers.toDouble(value);
    if (!Double.isFinite(seconds)) {
      throw JqError.expected("a finite number", value);
    }
    double whole = Math.floor(seconds);
    long micros = Math.min(999_999, Math.round((seconds - whole) * 1e6));
    return Instant.ofEpochSecond((long) whole, micros * 1000).atOffset(ZoneOffset.UTC);
  }

  /** A part that is out of its range carries over, as in C: month 12 is next year's January. */
  private static OffsetDateTime fromParts(JsonNode value) throws JqError {
    long[] parts = new long[6];
    for (int i = 0; i < parts.length; i++) {
      parts[i] = (int) Numbers.toDouble(Values.array(value).path(i));
    }
    return OffsetDateTime.of((int) parts[0], 1, 1, 0, 0, 0, 0, ZoneOffset.UTC)
        .plusMonths(parts[1])
        .plusDays(parts[2] - 1)
        .plusSeconds(parts[3] * 3600 + parts[4] * 60 + parts[5]);
  }

  private static JsonNode brokenDown(OffsetDateTime time) {
    return JsonNodeFactory.instance
        .arrayNode()
        .add(time.getYear())
        .add(time.getMonthValue() - 1)
        .add(time.getDayOfMonth())
        .add(time.getHour())
        .add(time.getMinute())
        .add(Numbers.of(time.getSecond() + time.getNano() / 1e9))
        .add(time.getDayOfWeek().getValue() % 7)
        .add(time.getDayOfYear() - 1);
  }

  private static OffsetDateTime parse(JsonNode text, String format) throws JqError {
    TemporalAccessor parsed = formatter(format, true).parse(Texts.text(text).strip());
    if (parsed.isSupported(ChronoField.INSTANT_SECONDS)) {
      return Instant.from(parsed).atOffset(ZoneOffset.UTC);
    }
    LocalTime time = parsed.query(TemporalQueries.localTime());
    if (time == null && parsed.isSupported(ChronoField.CLOCK_HOUR_OF_AMPM)) {
      throw new JqError("%I needs %p");
    }
    return LocalDate.from(parsed)
        .atTime(time == null ? LocalTime.MIDNIGHT : time)
        .atOffset(
            Objects.requireNonNullElse(parsed.query(TemporalQueries.offset()), ZoneOffset.UTC))
        .withOffsetSameInstant(ZoneOffset.UTC);
  }

  private static DateTimeFormatter formatter(String format, boolean parsing) throws JqError {
    if (format.length() > MAX_FORMAT_LENGTH) {
      throw JqError.bound("uses a time format of more than %,d characters", MAX_FORMAT_LENGTH);
    }
    DateTimeFormatterBuilder builder = new DateTimeFormatterBuilder().parseCaseInsensitive();
    append(format, parsing, builder);
    return builder.toFormatter(Locale.US).withResolverStyle(ResolverStyle.STRICT);
  }

  private static void append(String format, boolean parsing, DateTimeFormatterBuilder to)
      throws JqError {
    for (int i = 0; i < format.length(); i++) {
      if (format.charAt(i) != '%' || i == format.length() - 1) {
        to.appendLiteral(format.charAt(i));
        continue;
      }
      char letter = format.charAt(++i);
      // A number that is read may lack its leading zero, unless it touches another.
      boolean loose = parsing && !format.startsWith("%", i + 1) && !format.startsWith("%", i - 3);
      switch (letter) {
        case 'Y' -> to.appendValue(ChronoField.YEAR, 4, parsing ? 4 : 10, SignStyle.NORMAL);
        case 'y' -> to.appendValueReduced(ChronoField.YEAR, 2, 2, 1969);
        case 'm' -> to.appendPattern(loose ? "M" : "MM");
        case 'd' -> to.appendPattern(loose ? "d" : "dd");
        case 'e' -> to.appendPattern(parsing ? "[ ]d" : "ppd");
        case 'j' -> to.appendPattern(loose ? "D" : "DDD");
        case 'H' -> to.appendPattern(loose ? "H" : "HH");
        case 'I' -> to.appendPattern(loose ? "h" : "hh");
        case 'M' -> to.appendPattern(loose ? "m" : "mm");
        case 'S' -> to.appendPattern(loose ? "s" : "ss");
        case 'p' -> to.appendPattern("a");
        case 'b', 'h' -> to.appendPattern(parsing ? "[MMMM][MMM]" : "MMM");
        case 'B' -> to.appendPattern(parsing ? "[MMMM][MMM]" : "MMMM");
        case 'a' -> to.appendPattern(parsing ? "[EEEE][EEE]" : "EEE");
        case 'A' -> to.appendPattern(parsing ? "[EEEE][EEE]" : "EEEE");
        case 'u' -> to.appendValue(ChronoField.DAY_OF_WEEK);
        case 's' -> to.appendValue(ChronoField.INSTANT_SECONDS);
        case 'z' -> {
          if (parsing) {
            to.parseLenient().appendOffset("+HH", "Z").parseStrict();
          } else {
            to.appendLiteral("+0000");
          }
        }
        case 'Z' -> to.appendPattern(parsing ? "['UTC']['GMT']['Z']" : "'UTC'");
        case 'F' -> append("%Y-%m-%d", parsing, to);
        case 'D' -> append("%m/%d/%y", parsing, to);
        case 'T' -> append("%H:%M:%S", parsing, to);
        case 'R' -> append("%H:%M", parsing, to);
        case '%' -> to.appendLiteral('%');
        default -> throw new JqError("%" + letter + " is not supported in a time format");
      }
    }
  }
}
