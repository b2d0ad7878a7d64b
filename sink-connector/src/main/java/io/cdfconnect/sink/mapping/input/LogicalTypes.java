package io.cdfconnect.sink.mapping.input;

import static java.time.temporal.ChronoUnit.MICROS;
import static java.time.temporal.ChronoUnit.MILLIS;
import static java.time.temporal.ChronoUnit.NANOS;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.POJONode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.cdfconnect.sink.mapping.convert.Convert;
import io.cdfconnect.sink.mapping.convert.DurationNode;
import io.cdfconnect.sink.mapping.convert.Excerpt;
import io.cdfconnect.sink.mapping.convert.Fields;
import io.cdfconnect.sink.mapping.convert.InfiniteTimes;
import io.cdfconnect.sink.mapping.convert.Numbers;
import io.cdfconnect.sink.spi.BadMessageException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.temporal.ChronoUnit;
import java.util.Base64;

/**
 * Reads Connect's and Debezium's logical types into nodes that need no schema beside them: decimals
 * as numbers, and times as POJO nodes of {@code java.time} values. A time that {@code java.time}
 * cannot hold becomes the text that the database shows for it.
 */
final class LogicalTypes {
  private static final String CONNECT = "org.apache.kafka.connect.data.";
  private static final String DEBEZIUM = "io.debezium.time.";
  private static final String WIDE_DECIMAL = "io.debezium.data.VariableScaleDecimal";

  /** What Avro converters call a union: a struct with a field for each branch, and one set. */
  private static final String UNION = "io.confluent.connect.avro.Union";

  private static final Duration DAY = Duration.ofDays(1);

  private LogicalTypes() {}

  /**
   * Reads a value of the named type, as Connect holds it or as JSON spells it.
   *
   * @param scale the schema's parameter, which a decimal in base64 needs
   */
  static JsonNode read(String name, JsonNode scale, JsonNode value) {
    Instant given = Convert.time(value) instanceof Instant time ? time : null;
    if (given == null && !Numbers.isLong(value)) {
      return switch (name) {
        case CONNECT + "Decimal" -> decimal(value, scale);
        case UNION -> branch(value);
        case WIDE_DECIMAL -> decimal(value.path("value"), value.path("scale"));
        default -> value;
      };
    }
    long number = given == null ? value.longValue() : given.toEpochMilli();
    return switch (name) {
      case CONNECT + "Timestamp", DEBEZIUM + "Timestamp" -> timestamp(number, MILLIS);
      case DEBEZIUM + "MicroTimestamp" -> timestamp(number, MICROS);
      case DEBEZIUM + "NanoTimestamp" -> timestamp(number, NANOS);
      case CONNECT + "Date", DEBEZIUM + "Date" ->
          date(given == null ? number : Math.floorDiv(number, DAY.toMillis()), value);
      case CONNECT + "Time", DEBEZIUM + "Time" -> timeOfDay(number, MILLIS);
      case DEBEZIUM + "MicroTime" -> timeOfDay(number, MICROS);
      case DEBEZIUM + "NanoTime" -> timeOfDay(number, NANOS);
      case DEBEZIUM + "MicroDuration" -> new DurationNode(number, MICROS);
      case DEBEZIUM + "NanoDuration" -> new DurationNode(number, NANOS);
      default -> value;
    };
  }

  private static JsonNode branch(JsonNode union) {
    return union.isObject()
        ? union.valueStream().filter(Fields::isGiven).findFirst().orElse(NullNode.getInstance())
        : union;
  }

  private static JsonNode timestamp(long count, ChronoUnit unit) {
    String infinite = InfiniteTimes.ofTimestamp(count);
    return infinite == null
        ? new POJONode(Instant.EPOCH.plus(count, unit))
        : TextNode.valueOf(infinite);
  }

  private static JsonNode date(long days, JsonNode asGiven) {
    String infinite = InfiniteTimes.ofDate(days);
    if (infinite != null) {
      return TextNode.valueOf(infinite);
    }
    return days == (int) days ? new POJONode(LocalDate.ofEpochDay(days)) : asGiven;
  }

  /** PostgreSQL's time includes 24:00, and MySQL's can be negative or pass a day. */
  private static JsonNode timeOfDay(long count, ChronoUnit unit) {
    Duration sinceMidnight = Duration.of(count, unit);
    if (sinceMidnight.equals(DAY)) {
      return TextNode.valueOf("24:00");
    }
    return count >= 0 && sinceMidnight.compareTo(DAY) < 0
        ? new POJONode(LocalTime.MIDNIGHT.plus(sinceMidnight))
        : new DurationNode(count, unit);
  }

  private static JsonNode decimal(JsonNode unscaled, JsonNode scale) {
    if (unscaled.isNumber()) {
      return unscaled;
    }
    try {
      byte[] bytes =
          Base64.getDecoder()
              .decode(unscaled.isTextual() || unscaled.isBinary() ? unscaled.asText() : "");
      return DecimalNode.valueOf(
          new BigDecimal(new BigInteger(bytes), Integer.parseInt(scale.asText())));
    } catch (IllegalArgumentException e) {
      throw new BadMessageException(
          "A field that its schema calls a decimal is "
              + Excerpt.of(unscaled)
              + "; expected a number, or base64 digits with a scale. Correct the producer.");
    }
  }
}
