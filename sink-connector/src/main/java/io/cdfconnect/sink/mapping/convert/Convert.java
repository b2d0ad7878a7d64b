package io.cdfconnect.sink.mapping.convert;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.LongNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.POJONode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.cdfconnect.common.json.Json;
import io.cdfconnect.sink.spi.BadMessageException;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.time.temporal.Temporal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Converts a message's value to what CDF holds, without loss, or throws {@link
 * BadMessageException}. Null and absent values are refused, except that JSON has a null.
 *
 * <p>Besides JSON's own nodes, a value can be a binary node, or a POJO node that holds the {@code
 * java.time} value of a logical type.
 */
public final class Convert {
  private Convert() {}

  /** Any scalar as text: numbers in plain digits, times in ISO 8601, and bytes in base64. */
  public static String text(JsonNode value, Origin origin) {
    if (value.isNumber()) {
      return Numbers.text(value);
    }
    if (UnavailableValue.is(value)) {
      throw origin.refuse(value, "text");
    }
    if (value.isTextual() && !Utf8.canEncode(value.textValue())) {
      throw origin.refuse(value, "whole characters, not half a surrogate pair");
    }
    if (value.isTextual() || value.isBoolean() || value.isBinary() || time(value) != null) {
      return value.asText();
    }
    throw origin.refuse(value, "text, a number or a boolean");
  }

  /** The value of a logical time or date, or null for any other value. */
  public static @Nullable Temporal time(JsonNode value) {
    return value instanceof POJONode node && node.getPojo() instanceof Temporal time ? time : null;
  }

  /**
   * An identifier, unchanged: not empty, without NUL, and at most {@code maxLength} characters. An
   * object of one field, such as a database key, stands for that field.
   */
  public static String id(JsonNode value, Origin origin, int maxLength) {
    JsonNode scalar = Fields.soleField(value);
    if (!Fields.isGiven(scalar) || scalar.isObject()) {
      throw origin.refuse(value, "an id, as text or a number");
    }
    String id = text(scalar, origin);
    if (id.isEmpty() || id.indexOf(0) >= 0 || id.length() > maxLength) {
      throw origin.refuse(id, "an id of 1 to " + maxLength + " characters, none of them NUL");
    }
    return id;
  }

  /** True and false, as themselves, as text in any case, or as 1 and 0. */
  public static boolean bool(JsonNode value, Origin origin) {
    Boolean bool = boolOrNull(value);
    if (bool == null) {
      throw origin.refuse(value, "true, false, 1 or 0");
    }
    return bool;
  }

  /** As {@link #bool}, but null for a value that is no boolean. */
  public static @Nullable Boolean boolOrNull(JsonNode value) {
    if (value.isBoolean()) {
      return value.booleanValue();
    }
    String word = value.isTextual() ? value.textValue().strip() : "";
    if (word.equalsIgnoreCase("true") || word.equalsIgnoreCase("false")) {
      return Boolean.valueOf(word);
    }
    JsonNode number = Numbers.read(value);
    BigDecimal exact = number == null ? null : Numbers.exact(number);
    if (exact != null && (exact.signum() == 0 || exact.compareTo(BigDecimal.ONE) == 0)) {
      return exact.signum() != 0;
    }
    return null;
  }

  public static int int32(JsonNode value, Origin origin) {
    long number = int64(value, origin);
    if (number != (int) number) {
      throw origin.refuse(value, "a whole number that fits 32 bits");
    }
    return (int) number;
  }

  /** A whole number. A time gives its epoch milliseconds, as it does in JSON without a schema. */
  public static long int64(JsonNode value, Origin origin) {
    if (time(value) instanceof Instant time && time.truncatedTo(ChronoUnit.MILLIS).equals(time)) {
      return time.toEpochMilli();
    }
    JsonNode number = number(value, origin);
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
  public static double float64(JsonNode value, Origin origin) {
    JsonNode number = number(value, origin);
    double nearest = number.doubleValue();
    if (Double.isInfinite(nearest) && !number.isDouble()) {
      throw origin.refuse(value, "a number in the range of a 64-bit float");
    }
    return nearest;
  }

  /** The nearest float, on the terms of {@link #float64}. */
  public static float float32(JsonNode value, Origin origin) {
    double wide = float64(value, origin);
    if (Double.isFinite(wide) && Float.isInfinite((float) wide)) {
      throw origin.refuse(value, "a number in the range of a 32-bit float");
    }
    return (float) wide;
  }

  /** A copy of any value as plain JSON, with every digit. Text stays text: see {@link #parsed}. */
  public static JsonNode json(JsonNode value, Origin origin) {
    return json(value, origin, 1);
  }

  /** Parses text as one JSON document. Any other value is returned as it is. */
  public static JsonNode parsed(JsonNode value, Origin origin) {
    if (!value.isTextual()) {
      return value;
    }
    List<JsonNode> documents;
    try {
      documents = new JsonReader().read(value.textValue());
    } catch (BadMessageException e) {
      String cause = String.valueOf(e.getMessage());
      throw origin.refuse(value, "JSON", cause.substring(0, cause.length() - 1));
    }
    if (documents.size() != 1) {
      throw origin.refuse(value, "one JSON document");
    }
    return documents.get(0);
  }

  private static JsonNode json(JsonNode value, Origin origin, int depth) {
    if (value.isNull() || value.isBoolean()) {
      return value;
    }
    if (value.isNumber()) {
      return jsonNumber(value, origin);
    }
    if (!value.isContainerNode() || UnavailableValue.is(value)) {
      return TextNode.valueOf(text(value, origin));
    }
    if (depth > JsonReader.MAX_DEPTH) {
      throw JsonReader.tooDeep();
    }
    if (value.isArray()) {
      ArrayNode array = Json.array();
      value.forEach(element -> array.add(json(element, origin, depth + 1)));
      return array;
    }
    ObjectNode object = Json.object();
    value.forEachEntry(
        (name, field) ->
            object.set(
                text(TextNode.valueOf(name), origin),
                json(field, new Origin(name, origin.key()), depth + 1)));
    return object;
  }

  private static JsonNode jsonNumber(JsonNode number, Origin origin) {
    if (Numbers.isLong(number)) {
      return LongNode.valueOf(number.longValue());
    }
    if (number.isDouble()) {
      return Double.isFinite(number.doubleValue()) ? number : TextNode.valueOf(number.asText());
    }
    BigDecimal exact = Numbers.exact(number);
    if (exact == null) {
      throw origin.refuse(number, "a number with an exponent within 1000");
    }
    return DecimalNode.valueOf(exact);
  }

  private static JsonNode number(JsonNode value, Origin origin) {
    JsonNode number = value.isBoolean() ? LongNode.valueOf(value.asInt()) : Numbers.read(value);
    if (number == null) {
      throw origin.refuse(value, "a number");
    }
    return number;
  }
}
