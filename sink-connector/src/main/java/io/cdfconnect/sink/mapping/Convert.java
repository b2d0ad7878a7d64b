package io.cdfconnect.sink.mapping;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.sink.spi.BadMessageException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.time.temporal.Temporal;
import java.util.Base64;
import java.util.Date;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Converts a message's value to what a target holds, without loss, or throws {@link
 * BadMessageException}. Null and {@link Fields#ABSENT} are refused, except that JSON has a null.
 * Times and dates are for {@link Timestamps}.
 */
public final class Convert {
  private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

  private Convert() {}

  /** Any scalar as text: numbers in plain digits, times in ISO 8601, bytes in base64. */
  @SuppressWarnings("JavaUtilDate") // What a transform may leave in a schemaless message.
  public static String text(@Nullable Object value, Origin origin) {
    if (value instanceof Number number) {
      return numberText(number);
    }
    if (Debezium.isUnavailable(value)) {
      throw origin.refuse(value, "text");
    }
    if (value instanceof String text) {
      if (!Utf8.canEncode(text)) {
        throw origin.refuse(value, "whole characters, not half a surrogate pair");
      }
      return text;
    }
    if (value instanceof Boolean || value instanceof Temporal) {
      return value.toString();
    }
    if (value instanceof Date date) {
      return Instant.ofEpochMilli(date.getTime()).toString();
    }
    if (value instanceof byte[] || value instanceof ByteBuffer) {
      return Base64.getEncoder().encodeToString(Payloads.bytes(value));
    }
    throw origin.refuse(value, "text, a number or a boolean");
  }

  /**
   * An identifier, unchanged: not empty, without NUL, and at most {@code maxLength} characters. An
   * object of one field, such as a database key, stands for that field.
   */
  public static String id(@Nullable Object value, Origin origin, int maxLength) {
    Object scalar = soleField(value);
    if (!Fields.isGiven(scalar) || Fields.isObject(scalar)) {
      throw origin.refuse(value, "an id, as text or a number");
    }
    String id = text(scalar, origin);
    if (id.isEmpty() || id.indexOf(0) >= 0 || id.length() > maxLength) {
      throw origin.refuse(id, "an id of 1 to " + maxLength + " characters, none of them NUL");
    }
    return id;
  }

  /** True and false, as themselves, as text in any case, or as 1 and 0. */
  public static boolean bool(@Nullable Object value, Origin origin) {
    if (value instanceof Boolean bool) {
      return bool;
    }
    if (value instanceof String text) {
      String word = text.strip();
      if (word.equalsIgnoreCase("true") || word.equalsIgnoreCase("false")) {
        return Boolean.parseBoolean(word);
      }
    }
    Number number = Numbers.read(value);
    BigDecimal exact = number == null ? null : Numbers.exact(number);
    if (exact != null && (exact.signum() == 0 || exact.compareTo(BigDecimal.ONE) == 0)) {
      return exact.signum() != 0;
    }
    throw origin.refuse(value, "true, false, 1 or 0");
  }

  public static int int32(@Nullable Object value, Origin origin) {
    long number = int64(value, origin);
    if (number != (int) number) {
      throw origin.refuse(value, "a whole number that fits 32 bits");
    }
    return (int) number;
  }

  /** A whole number. A time gives its epoch milliseconds, as it does in JSON without a schema. */
  public static long int64(@Nullable Object value, Origin origin) {
    if (value instanceof Instant time && time.truncatedTo(ChronoUnit.MILLIS).equals(time)) {
      return time.toEpochMilli();
    }
    Number number = number(value, origin);
    if (Numbers.isLong(number)) {
      return number.longValue();
    }
    BigDecimal exact = Numbers.exact(number);
    if (exact == null || BigDecimal.valueOf(exact.longValue()).compareTo(exact) != 0) {
      throw origin.refuse(value, "a whole number that fits 64 bits");
    }
    return exact.longValue();
  }

  /** The nearest double. NaN and infinities pass when sent as such, never through overflow. */
  public static double float64(@Nullable Object value, Origin origin) {
    if (value instanceof Double number) {
      return number;
    }
    Number number = number(value, origin);
    // 0.1f is 0.1 through JsonConverter, and must not be 0.10000000149 through Avro.
    double nearest =
        number instanceof Float ? Double.parseDouble(Numbers.digits(number)) : number.doubleValue();
    if (Double.isInfinite(nearest) && !Numbers.isBinaryFloat(number)) {
      throw origin.refuse(value, "a number in the range of a 64-bit float");
    }
    return nearest;
  }

  /** The nearest float, on the terms of {@link #float64}. */
  public static float float32(@Nullable Object value, Origin origin) {
    double wide = float64(value, origin);
    if (Double.isFinite(wide) && Float.isInfinite((float) wide)) {
      throw origin.refuse(value, "a number in the range of a 32-bit float");
    }
    return (float) wide;
  }

  /** Any value as a JSON tree with every digit. Text stays text: see {@link #parsed}. */
  public static JsonNode json(@Nullable Object value, Origin origin) {
    return json(value, origin, 1);
  }

  /** Text is parsed as one JSON document, into objects, lists and scalars. Other values pass. */
  public static @Nullable Object parsed(@Nullable Object value, Origin origin) {
    if (!(value instanceof String text)) {
      return value;
    }
    List<@Nullable Object> documents;
    try {
      documents = JsonReader.read(text);
    } catch (BadMessageException e) {
      String cause = String.valueOf(e.getMessage());
      throw origin.refuse(value, "JSON", cause.substring(0, cause.length() - 1));
    }
    if (documents.size() != 1) {
      throw origin.refuse(value, "one JSON document");
    }
    return documents.get(0);
  }

  /** The refusal of a value where a number belongs, with the cause if it looks like one. */
  public static BadMessageException notANumber(@Nullable Object value, Origin origin) {
    return Numbers.isLocalSpelling(value)
        ? origin.refuse(
            value,
            "a number, but a comma or other mark could be a decimal sign or group digits",
            "Send it with a decimal point and no grouping, as in 1234.5")
        : origin.refuse(value, "a number");
  }

  /** The value of an object's only field; anything else as it is. */
  static @Nullable Object soleField(@Nullable Object value) {
    return value instanceof String || Fields.count(value) != 1
        ? value
        : Fields.exact(value, Fields.names(value).get(0));
  }

  private static JsonNode json(@Nullable Object value, Origin origin, int depth) {
    if (value == null) {
      return NODES.nullNode();
    }
    if (value instanceof Boolean bool) {
      return NODES.booleanNode(bool);
    }
    if (value instanceof Number number) {
      return numberNode(number, origin);
    }
    if (!(value instanceof List || Fields.isObject(value)) || Debezium.isUnavailable(value)) {
      return NODES.textNode(text(value, origin));
    }
    if (depth > JsonReader.MAX_DEPTH) {
      throw JsonReader.tooDeep();
    }
    if (value instanceof List<?> list) {
      ArrayNode array = NODES.arrayNode(list.size());
      list.forEach(element -> array.add(json(element, origin, depth + 1)));
      return array;
    }
    ObjectNode object = NODES.objectNode();
    Fields.forEach(
        value,
        (name, field) ->
            object.set(text(name, origin), json(field, new Origin(name, origin.key()), depth + 1)));
    return object;
  }

  private static JsonNode numberNode(Number number, Origin origin) {
    if (Numbers.isLong(number)) {
      return NODES.numberNode(number.longValue());
    }
    if (Numbers.isBinaryFloat(number)) {
      double value = float64(number, origin);
      return Double.isFinite(value)
          ? NODES.numberNode(value)
          : NODES.textNode(Double.toString(value));
    }
    BigDecimal exact = Numbers.exact(number);
    if (exact == null) {
      throw origin.refuse(number, "a number with an exponent within 1000");
    }
    return DecimalNode.valueOf(exact);
  }

  private static Number number(@Nullable Object value, Origin origin) {
    Number number = value instanceof Boolean bool ? (Number) (bool ? 1 : 0) : Numbers.read(value);
    if (number == null) {
      throw notANumber(value, origin);
    }
    return number;
  }

  private static String numberText(Number number) {
    String digits = Numbers.digits(number);
    if (number instanceof JsonNumber || digits.indexOf('E') < 0) {
      return digits;
    }
    BigDecimal exact = Numbers.exact(number);
    if (exact == null || Math.abs(exact.scale()) > 30) {
      return digits;
    }
    return (Numbers.isBinaryFloat(number) ? exact.stripTrailingZeros() : exact).toPlainString();
  }
}
