package io.cdfconnect.sink.mapping;

import io.cdfconnect.sink.spi.BadMessageException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Date;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.connect.data.Schema;
import org.jspecify.annotations.Nullable;

/** Gives Connect's and Debezium's logical types a Java type that needs no schema beside it. */
final class LogicalTypes {
  private static final String CONNECT = "org.apache.kafka.connect.data.";
  private static final String DEBEZIUM = "io.debezium.time.";
  private static final String WIDE_DECIMAL = "io.debezium.data.VariableScaleDecimal";

  /** What Avro converters call a union: a struct with a field for each branch, and one set. */
  private static final String UNION = "io.confluent.connect.avro.Union";

  private static final long NANOS_A_DAY = 86_400_000_000_000L;

  private LogicalTypes() {}

  /** Reads a value under its Connect schema. Only collections of logical types are copied. */
  static @Nullable Object read(@Nullable Schema schema, @Nullable Object value) {
    // Apicurio's AvroConverter hands over a key or value that is plain text as Avro's own Utf8.
    if (value instanceof CharSequence text) {
      value = text.toString();
    }
    if (schema == null || value == null || !isLogical(schema)) {
      return value;
    }
    if (value instanceof List<?> list) {
      List<@Nullable Object> copy = new ArrayList<>(list.size());
      list.forEach(element -> copy.add(read(schema.valueSchema(), element)));
      return copy;
    }
    if (value instanceof Map<?, ?> map && schema.type() == Schema.Type.MAP) {
      Map<Object, @Nullable Object> copy = new LinkedHashMap<>();
      map.forEach((key, element) -> copy.put(key, read(schema.valueSchema(), element)));
      return copy;
    }
    return named(schema.name(), null, value);
  }

  /**
   * Reads a value of the named type, as Connect holds it or as JSON spells it.
   *
   * @param scale the schema's parameter, which a decimal in base64 needs
   */
  @SuppressWarnings("JavaUtilDate") // Connect's own types are java.util.Date.
  static @Nullable Object named(String name, @Nullable Object scale, Object given) {
    Object value = given instanceof Date date ? (Object) date.getTime() : given;
    if (!(value instanceof Long || value instanceof Integer)) {
      return switch (name) {
        case CONNECT + "Decimal" -> decimal(value, scale);
        case UNION -> branch(value);
        case WIDE_DECIMAL -> decimal(Fields.exact(value, "value"), Fields.exact(value, "scale"));
        default -> value;
      };
    }
    long number = ((Number) value).longValue();
    return switch (name) {
      case CONNECT + "Timestamp", DEBEZIUM + "Timestamp" -> Instant.ofEpochMilli(number);
      case DEBEZIUM + "MicroTimestamp" -> Instant.EPOCH.plus(number, ChronoUnit.MICROS);
      case DEBEZIUM + "NanoTimestamp" -> Instant.EPOCH.plusNanos(number);
      case CONNECT + "Date", DEBEZIUM + "Date" ->
          date(given instanceof Date ? Math.floorDiv(number, 86_400_000L) : number);
      case CONNECT + "Time", DEBEZIUM + "Time" -> time(number, 1_000_000);
      case DEBEZIUM + "MicroTime" -> time(number, 1_000);
      case DEBEZIUM + "NanoTime" -> time(number, 1);
      default -> given;
    };
  }

  private static boolean isLogical(Schema schema) {
    return switch (schema.type()) {
      case ARRAY, MAP -> isLogical(schema.valueSchema());
      case STRUCT -> WIDE_DECIMAL.equals(schema.name()) || UNION.equals(schema.name());
      default -> schema.name() != null;
    };
  }

  private static @Nullable Object branch(Object union) {
    for (String name : Fields.names(union)) {
      Object value = Fields.exact(union, name);
      if (value != null) {
        return value;
      }
    }
    return Fields.isObject(union) ? null : union;
  }

  private static Object date(long days) {
    return days == (int) days ? LocalDate.ofEpochDay(days) : days;
  }

  /** MySQL's TIME is a duration that can pass a day; that stays a number. */
  private static Object time(long number, long nanosEach) {
    return number >= 0 && number < NANOS_A_DAY / nanosEach
        ? LocalTime.ofNanoOfDay(number * nanosEach)
        : number;
  }

  private static Object decimal(@Nullable Object unscaled, @Nullable Object scale) {
    if (unscaled instanceof Number number) {
      return number;
    }
    if (unscaled != null && Payloads.isEncoded(unscaled)) {
      try {
        byte[] bytes =
            unscaled instanceof String text
                ? Base64.getDecoder().decode(text)
                : Payloads.bytes(unscaled);
        return new BigDecimal(new BigInteger(bytes), Integer.parseInt(String.valueOf(scale)));
      } catch (IllegalArgumentException e) {
        throw badDecimal(unscaled);
      }
    }
    throw badDecimal(unscaled);
  }

  private static BadMessageException badDecimal(@Nullable Object value) {
    return new BadMessageException(
        "A field that its schema calls a decimal is "
            + Excerpt.of(value)
            + "; expected a number, or base64 digits with a scale. Correct the producer.");
  }
}
