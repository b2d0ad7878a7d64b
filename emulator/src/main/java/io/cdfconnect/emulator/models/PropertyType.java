package io.cdfconnect.emulator.models;

import static io.cdfconnect.emulator.api.ApiException.badRequest;
import static io.cdfconnect.emulator.api.Rules.anything;
import static io.cdfconnect.emulator.api.Rules.bool;
import static io.cdfconnect.emulator.api.Rules.integer;
import static io.cdfconnect.emulator.api.Rules.mapOf;
import static io.cdfconnect.emulator.api.Rules.text;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.DoubleNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.cdfconnect.emulator.api.Json;
import io.cdfconnect.emulator.api.Rule;
import io.cdfconnect.emulator.api.Rules;
import io.cdfconnect.emulator.api.Violation;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Checks a value against a property's type, and gives it the form in which CDF returns it. */
public final class PropertyType {
  private static final int MAX_TEXT_BYTES = 128_000;
  private static final int MAX_JSON_BYTES = 40_960;
  private static final Pattern TIMESTAMP =
      Pattern.compile(
          "\\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d:\\d\\d(?:\\.\\d{1,3})?(Z|[+-]\\d\\d:\\d\\d)?");
  private static final Rule INT32 = integer(Integer.MIN_VALUE, Integer.MAX_VALUE);
  private static final Rule INT64 = integer(Long.MIN_VALUE, Long.MAX_VALUE);
  private static final Rule BOOLEAN = bool();
  private static final Rule JSON_OBJECT =
      mapOf(
          text(128),
          anything()
              .and(value -> Json.bytes(value).length <= 10_240, "must be at most 10240 bytes"),
          0,
          256);

  private final JsonNode definition;
  private final String kind;

  PropertyType(JsonNode definition) {
    this.definition = definition;
    this.kind = definition.path("type").asText();
  }

  public boolean isRelation() {
    return kind.equals("direct");
  }

  /** The container that the target of a relation must have data in, if there is one. */
  public @Nullable SchemaId targetContainer() {
    return definition.has("container") ? SchemaId.read(definition.path("container")) : null;
  }

  /** The stored form of a value that is not null, or a 400 that names the property only. */
  public JsonNode accept(String property, JsonNode value) {
    try {
      return definition.path("list").asBoolean() ? list(value) : scalar(value);
    } catch (Violation violation) {
      throw badRequest(
          "Invalid value for property '" + property + "': it " + violation.getMessage() + ".");
    }
  }

  /** A value in a filter, in a form that compares rightly with stored ones. */
  public JsonNode operand(JsonNode value) {
    try {
      return kind.equals("timestamp") || kind.equals("float32") ? scalar(value) : value;
    } catch (Violation violation) {
      throw badRequest("Invalid value in filter: it " + violation.getMessage() + ".");
    }
  }

  private JsonNode list(JsonNode value) {
    int max = definition.path("maxListSize").asInt(isRelation() ? 100 : 1000);
    Violation.unless(
        value.isArray() && value.size() <= max, "must be a list of at most " + max + " values");
    ArrayNode stored = Json.newArray();
    value.forEach(element -> stored.add(scalar(element)));
    if (kind.equals("text")) {
      int bytes = value.valueStream().mapToInt(element -> Json.utf8Length(element.asText())).sum();
      Violation.unless(bytes <= MAX_TEXT_BYTES, "must have at most 128000 bytes in total");
    } else if (kind.equals("json")) {
      checkJsonSize(value);
    }
    return stored;
  }

  private JsonNode scalar(JsonNode value) {
    switch (kind) {
      case "boolean" -> BOOLEAN.check(value);
      case "int32" -> INT32.check(value);
      case "int64" -> INT64.check(value);
      case "direct" -> Shapes.INSTANCE.check(value);
      case "text" -> checkText(value);
      case "json" -> checkJson(value);
      case "enum" -> checkEnum(value);
      case "date" -> checkDate(value);
      case "timestamp" -> {
        return timestamp(value);
      }
      case "float32" -> {
        Violation.unless(
            value.isNumber() && Float.isFinite(value.floatValue()), "must be a float32");
        return DoubleNode.valueOf(Double.parseDouble(Float.toString(value.floatValue())));
      }
      case "float64" -> {
        Violation.unless(
            value.isNumber() && Double.isFinite(value.doubleValue()), "must be a float64");
        return DoubleNode.valueOf(value.doubleValue());
      }
      default -> Rules.EXTERNAL_ID.check(value);
    }
    return value;
  }

  private void checkText(JsonNode value) {
    Violation.unless(
        value.isTextual() && value.textValue().indexOf(0) < 0, "must be text without NUL");
    int max = definition.path("maxTextSize").asInt(MAX_TEXT_BYTES);
    if (value.textValue().length() > max / 3 && Json.utf8Length(value.textValue()) > max) {
      throw new Violation("must have at most " + max + " bytes");
    }
  }

  private static void checkJson(JsonNode value) {
    if (!value.isArray()) {
      JSON_OBJECT.check(value);
    }
    checkJsonSize(value);
  }

  private static void checkJsonSize(JsonNode value) {
    Violation.unless(Json.bytes(value).length <= MAX_JSON_BYTES, "must have at most 40960 bytes");
  }

  private void checkEnum(JsonNode value) {
    Violation.unless(
        value.isTextual()
            && definition.path("values").has(value.textValue())
            && !value.equals(definition.path("unknownValue")),
        "is not allowed");
  }

  private static void checkDate(JsonNode value) {
    try {
      Violation.unless(
          value.isTextual()
              && LocalDate.parse(value.textValue()).getYear() > 0
              && value.textValue().length() == 10,
          "must be a date as YYYY-MM-DD");
    } catch (DateTimeParseException e) {
      throw new Violation("must be a date as YYYY-MM-DD");
    }
  }

  /** CDF answers in UTC, with a fraction only as long as it needs to be. */
  public static JsonNode timestamp(Instant time) {
    return TextNode.valueOf(
        DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(time.atOffset(ZoneOffset.UTC)) + "+00:00");
  }

  private static JsonNode timestamp(JsonNode value) {
    String expected = "must be a timestamp as YYYY-MM-DDTHH:MM:SS[.millis][Z|time zone]";
    Matcher matcher = TIMESTAMP.matcher(value.asText());
    Violation.unless(matcher.matches(), expected);
    try {
      OffsetDateTime time =
          OffsetDateTime.parse(value.asText() + (matcher.group(1) == null ? "Z" : ""));
      return timestamp(time.toInstant());
    } catch (DateTimeParseException e) {
      throw new Violation(expected);
    }
  }
}
