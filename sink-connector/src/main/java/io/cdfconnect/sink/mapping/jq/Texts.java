package io.cdfconnect.sink.mapping.jq;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.io.JsonStringEncoder;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.Iterator;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.function.UnaryOperator;

/** The builtins that read or make text. */
final class Texts {
  private static final ObjectMapper JSON =
      JsonMapper.builder()
          .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
          .build();

  private Texts() {}

  static void addTo(FunctionTable table) {
    table.borrow(
        "startswith/1 endswith/1", (in, args, budget) -> budget.scan(ValueSizes.shallow(args[0])));
    table.borrow("ltrimstr/1 rtrimstr/1 utf8bytelength/0", perCharacter(2));
    table.borrow("@base64d/0", perCharacter(4));
    table.borrow("explode/0", perCharacter(ValueSizes.NUMBER));
    // An escape takes up to nine characters for one, in a builder that is then copied.
    table.borrow("@uri/0 @html/0 @sh/0 @csv/0 @tsv/0", perCharacter(24));
    table.value("tostring/0", (in, args, budget) -> in.isTextual() ? in : toJson(in, budget));
    table.put("@text/0", Objects.requireNonNull(table.get("tostring/0")));
    table.value("tojson/0", (in, args, budget) -> toJson(in, budget));
    table.value("fromjson/0", (in, args, budget) -> fromJson(in, budget));
    table.value("split/1", (in, args, budget) -> split(in, args[0], budget));
    table.value("join/1", (in, args, budget) -> join(Values.elements(in), args[0], budget));
    table.value("implode/0", (in, args, budget) -> implode(Values.array(in), budget));
    table.value(
        "@base64/0",
        (in, args, budget) -> {
          String text = toText(in, budget);
          budget.allocate(ValueSizes.text(4L * text.length()));
          return TextNode.valueOf(
              Base64.getEncoder().encodeToString(text.getBytes(StandardCharsets.UTF_8)));
        });
    rewriting(table, "ascii_downcase/0", text -> shift(text, 'A', 'a'));
    rewriting(table, "ascii_upcase/0", text -> shift(text, 'a', 'A'));
    rewriting(table, "trim/0", String::strip);
    rewriting(table, "ltrim/0", String::stripLeading);
    rewriting(table, "rtrim/0", String::stripTrailing);
  }

  static String text(JsonNode value) throws JqError {
    if (!value.isTextual()) {
      throw JqError.expected("a string", value);
    }
    return value.textValue();
  }

  static String toText(JsonNode value, JqBudget budget) {
    return (value.isTextual() ? value : toJson(value, budget)).textValue();
  }

  static JsonNode split(JsonNode whole, JsonNode separator, JqBudget budget) throws JqError {
    if (!whole.isTextual() || !separator.isTextual()) {
      throw Operators.mismatch(whole, separator, "divided");
    }
    String text = whole.textValue();
    String by = separator.textValue();
    budget.scan((long) text.length() * by.length());
    budget.allocate(ValueSizes.ARRAY + ValueSizes.text(text.length()));
    ArrayNode parts = JSON.createArrayNode();
    int start = 0;
    while (start < text.length()) {
      int end = by.isEmpty() ? text.offsetByCodePoints(start, 1) : text.indexOf(by, start);
      end = end < 0 ? text.length() : end;
      budget.allocate(ValueSizes.TEXT + ValueSizes.SLOT);
      parts.add(text.substring(start, end));
      start = end + by.length();
    }
    return start == text.length() && start > 0 && !by.isEmpty() ? parts.add("") : parts;
  }

  private static FunctionTable.Cost perCharacter(long bytes) {
    return (in, args, budget) ->
        budget.allocate(ValueSizes.ARRAY + bytes * budget.sizes().length(in));
  }

  private static void rewriting(FunctionTable table, String signature, UnaryOperator<String> how) {
    table.value(
        signature,
        (in, args, budget) -> {
          budget.allocate(ValueSizes.shallow(in));
          return TextNode.valueOf(how.apply(text(in)));
        });
  }

  private static String shift(String text, char fromA, char toA) {
    char[] letters = text.toCharArray();
    for (int i = 0; i < letters.length; i++) {
      if (letters[i] >= fromA && letters[i] < fromA + 26) {
        letters[i] = (char) (letters[i] - fromA + toA);
      }
    }
    return new String(letters);
  }

  private static JsonNode join(JsonNode parts, JsonNode separator, JqBudget budget) throws JqError {
    String between = separator.isNull() ? "" : text(separator);
    StringJoiner joined = new StringJoiner(between);
    budget.allocate(ValueSizes.TEXT);
    for (JsonNode part : parts) {
      if (part.isContainerNode()) {
        throw new JqError("Cannot join " + JqError.describe(part));
      }
      String text = part.isNull() ? "" : toText(part, budget);
      budget.step(1);
      budget.allocate(2L * (text.length() + between.length()));
      joined.add(text);
    }
    return TextNode.valueOf(joined.toString());
  }

  private static JsonNode implode(JsonNode codePoints, JqBudget budget) throws JqError {
    budget.allocate(ValueSizes.text(2L * codePoints.size()));
    StringBuilder text = new StringBuilder();
    for (JsonNode codePoint : codePoints) {
      int code = (int) Numbers.toDouble(codePoint);
      if (!Character.isValidCodePoint(code)) {
        throw JqError.expected("a code point", codePoint);
      }
      text.appendCodePoint(code);
    }
    return TextNode.valueOf(text.toString());
  }

  private static JsonNode toJson(JsonNode value, JqBudget budget) {
    StringBuilder json = new StringBuilder();
    budget.allocate(ValueSizes.TEXT);
    write(value, json, budget);
    return TextNode.valueOf(json.toString());
  }

  private static void write(JsonNode value, StringBuilder json, JqBudget budget) {
    budget.step(1);
    if (value.isContainerNode()) {
      append(value.isArray() ? "[" : "{", json, budget);
      Iterator<String> names = value.fieldNames();
      String separator = "";
      for (JsonNode child : value) {
        append(separator, json, budget);
        separator = ",";
        if (names.hasNext()) {
          quote(names.next(), json, budget);
          append(":", json, budget);
        }
        write(child, json, budget);
      }
      append(value.isArray() ? "]" : "}", json, budget);
    } else if (value.isTextual()) {
      quote(value.textValue(), json, budget);
    } else {
      append(value.isNumber() ? Numbers.format(value) : value.asText(), json, budget);
    }
  }

  private static void quote(String text, StringBuilder json, JqBudget budget) {
    long escapes = text.chars().filter(c -> c < ' ' || c == '"' || c == '\\').count();
    budget.allocate(2 * (text.length() + 5 * escapes + 2));
    JsonStringEncoder.getInstance().quoteAsString(text, json.append('"'));
    json.append('"');
  }

  private static void append(String text, StringBuilder json, JqBudget budget) {
    budget.allocate(2L * text.length());
    json.append(text);
  }

  private static JsonNode fromJson(JsonNode value, JqBudget budget) throws JqError {
    String text = text(value);
    budget.allocate(ValueSizes.text(text.length()));
    try (JsonParser parser = JSON.createParser(text)) {
      // A first pass counts the memory of the tree that the second builds.
      for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
        budget.allocate(
            switch (token) {
              case START_OBJECT -> ValueSizes.OBJECT;
              case START_ARRAY -> ValueSizes.ARRAY;
              case FIELD_NAME -> ValueSizes.FIELD;
              case VALUE_STRING, VALUE_NUMBER_FLOAT -> ValueSizes.TEXT;
              case VALUE_NUMBER_INT -> ValueSizes.NUMBER;
              default -> ValueSizes.SLOT;
            });
      }
      JsonNode tree = JSON.readTree(text);
      if (tree.isMissingNode()) {
        throw JqError.expected("JSON", value);
      }
      return tree;
    } catch (IOException | NumberFormatException e) {
      budget.step(100);
      throw new JqError(JqError.describe(value) + " cannot be parsed as JSON");
    }
  }
}
