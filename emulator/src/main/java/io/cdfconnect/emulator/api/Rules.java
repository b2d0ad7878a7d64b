package io.cdfconnect.emulator.api;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** The building blocks of request shapes. */
public final class Rules {
  public static final long MAX_ID = 9_007_199_254_740_991L;
  public static final Rule ID = integer(1, MAX_ID);
  public static final Rule EXTERNAL_ID = text(255);
  public static final Rule EPOCH = integer(0, Long.MAX_VALUE);
  public static final Rule ANY_TEXT = text(Integer.MAX_VALUE);
  public static final Rule ANY_OBJECT = anything().and(JsonNode::isObject, "must be an object");

  private Rules() {}

  public static Rule anything() {
    return value -> {};
  }

  public static ObjectRule object() {
    return new ObjectRule(Map.of(), List.of());
  }

  /** CDF's usual envelope, with at least one item. */
  public static ObjectRule items(Rule item, int max) {
    return object().required("items", array(item, 1, max));
  }

  public static Rule text(int max) {
    return text(0, max);
  }

  public static Rule text(int min, int max) {
    String limit = "size must be between " + min + " and " + max;
    return value -> {
      Violation.unless(value.isTextual(), "must be a string");
      String text = value.textValue();
      int length = text.codePointCount(0, text.length());
      Violation.unless(length >= min && length <= max, limit);
    };
  }

  public static Rule matching(String regex) {
    Pattern pattern = Pattern.compile(regex);
    return anything()
        .and(
            value -> value.isTextual() && pattern.matcher(value.textValue()).matches(),
            "must match " + regex);
  }

  public static Rule oneOfTexts(String... allowed) {
    List<String> choices = List.of(allowed);
    return anything()
        .and(
            value -> value.isTextual() && choices.contains(value.textValue()),
            "must be one of " + choices);
  }

  public static Rule integer(long min, long max) {
    return anything()
        .and(
            value ->
                value.isIntegralNumber()
                    && value.canConvertToLong()
                    && value.longValue() >= min
                    && value.longValue() <= max,
            "must be an integer between " + min + " and " + max);
  }

  public static Rule bool() {
    return anything().and(JsonNode::isBoolean, "must be true or false");
  }

  public static Rule nullable(Rule rule) {
    return value -> {
      if (!value.isNull()) {
        rule.check(value);
      }
    };
  }

  /** The first rule when the value passes the test, else the second. */
  public static Rule either(Predicate<JsonNode> test, Rule first, Rule second) {
    return value -> (test.test(value) ? first : second).check(value);
  }

  public static Rule array(Rule element, int min, int max) {
    String limit = "size must be between " + min + " and " + max;
    return value -> {
      Violation.unless(value.isArray(), "must be an array");
      Violation.unless(value.size() >= min && value.size() <= max, limit);
      for (int i = 0; i < value.size(); i++) {
        try {
          element.check(value.get(i));
        } catch (Violation violation) {
          throw violation.inside("[" + i + "]");
        }
      }
    };
  }

  public static Rule distinctArray(Rule element, int min, int max) {
    return array(element, min, max)
        .and(
            value -> value.valueStream().map(JsonNode::toString).distinct().count() == value.size(),
            "must not repeat an element");
  }

  /** An object with keys of the client's choosing. */
  public static Rule mapOf(Rule key, Rule entry, int min, int max) {
    String limit = "must have between " + min + " and " + max + " entries";
    return value -> {
      ANY_OBJECT.check(value);
      Violation.unless(value.size() >= min && value.size() <= max, limit);
      for (Map.Entry<String, JsonNode> field : value.properties()) {
        try {
          key.check(TextNode.valueOf(field.getKey()));
          entry.check(field.getValue());
        } catch (Violation violation) {
          throw violation.inside("." + field.getKey());
        }
      }
    };
  }

  /** Metadata of a classic resource: 256 pairs of text, with limits in bytes. */
  public static Rule metadata(int valueBytes, int totalBytes) {
    return mapOf(bytes(128), bytes(valueBytes), 0, 256)
        .and(
            value ->
                value
                        .propertyStream()
                        .mapToInt(pair -> Json.utf8Length(pair.getKey() + pair.getValue().asText()))
                        .sum()
                    <= totalBytes,
            "must be at most " + totalBytes + " bytes in total");
  }

  private static Rule bytes(int max) {
    return ANY_TEXT.and(
        value -> Json.utf8Length(value.textValue()) <= max, "must be at most " + max + " bytes");
  }
}
