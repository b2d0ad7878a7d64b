package io.cdfconnect.sink.mapping.input;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.POJONode;
import io.cdfconnect.sink.mapping.convert.Convert;
import io.cdfconnect.sink.mapping.convert.Excerpt;
import io.cdfconnect.sink.mapping.convert.Fields;
import io.cdfconnect.sink.mapping.convert.Numbers;
import io.cdfconnect.sink.spi.BadMessageException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.temporal.ChronoUnit;
import java.time.temporal.Temporal;
import java.util.Base64;
import org.jspecify.annotations.Nullable;

/**
 * Reads Connect's and Debezium's logical types into nodes that need no schema beside them: decimals
 * as numbers, and times as POJO nodes of {@code java.time} values.
 */
final class LogicalTypes {
  private static final String CONNECT = "org.apache.kafka.connect.data.";
  private static final String DEBEZIUM = "io.debezium.time.";
  private static final String WIDE_DECIMAL = "io.debezium.data.VariableScaleDecimal";

  /** What Avro converters call a union: a struct with a field for each branch, and one set. */
  private static final String UNION = "io.confluent.connect.avro.Union";

  private static final long NANOS_A_DAY = 86_400_000_000_000L;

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
    Temporal time =
        switch (name) {
          case CONNECT + "Timestamp", DEBEZIUM + "Timestamp" -> Instant.ofEpochMilli(number);
          case DEBEZIUM + "MicroTimestamp" -> Instant.EPOCH.plus(number, ChronoUnit.MICROS);
          case DEBEZIUM + "NanoTimestamp" -> Instant.EPOCH.plusNanos(number);
          case CONNECT + "Date", DEBEZIUM + "Date" ->
              date(given == null ? number : Math.floorDiv(number, 86_400_000L));
          case CONNECT + "Time", DEBEZIUM + "Time" -> timeOfDay(number, 1_000_000);
          case DEBEZIUM + "MicroTime" -> timeOfDay(number, 1_000);
          case DEBEZIUM + "NanoTime" -> timeOfDay(number, 1);
          default -> null;
        };
    return time == null ? value : new POJONode(time);
  }

  private static JsonNode branch(JsonNode union) {
    return union.isObject()
        ? union.valueStream().filter(Fields::isGiven).findFirst().orElse(NullNode.getInstance())
        : union;
  }

  private static @Nullable LocalDate date(long days) {
    return days == (int) days ? LocalDate.ofEpochDay(days) : null;
  }

  /** MySQL's TIME is a duration that can pass a day, and then it stays a number. */
  private static @Nullable LocalTime timeOfDay(long number, long nanosEach) {
    return number >= 0 && number < NANOS_A_DAY / nanosEach
        ? LocalTime.ofNanoOfDay(number * nanosEach)
        : null;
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
