package io.cdfconnect.source.properties;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.common.model.Property;
import io.cdfconnect.common.model.PropertyType;
import io.cdfconnect.common.text.Text;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.DateTimeParseException;
import java.time.format.ResolverStyle;
import java.util.ArrayList;
import java.util.Date;
import java.util.List;
import java.util.Locale;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.SchemaBuilder;
import org.apache.kafka.connect.data.Struct;
import org.apache.kafka.connect.data.Timestamp;
import org.jspecify.annotations.Nullable;

/**
 * Maps each CDF property type to a Connect schema, and converts CDF's values to it.
 *
 * <p>Every schema is optional, even for a required property. Avro converters then give the field a
 * null default, which makes a schema with an added property backward compatible.
 */
public final class ConnectValues {
  /** A direct relation, the end of an edge, or a type. */
  public static final Schema NODE =
      SchemaBuilder.struct()
          .name("io.cdfconnect.NodeReference")
          .field("space", Schema.STRING_SCHEMA)
          .field("externalId", Schema.STRING_SCHEMA)
          .optional()
          .build();

  private static final Schema TIMESTAMP = Timestamp.builder().optional().build();

  /** CDF takes an offset as +01:00, +0100 or +01, or none, and does not say which it gives. */
  private static final DateTimeFormatter TIME_TEXT =
      new DateTimeFormatterBuilder()
          .append(DateTimeFormatter.ISO_LOCAL_DATE_TIME)
          .appendPattern("[XXX][XX][X]")
          .toFormatter(Locale.ROOT)
          .withResolverStyle(ResolverStyle.STRICT)
          .withZone(ZoneOffset.UTC);

  private ConnectValues() {}

  static Schema schema(Property property) {
    Schema one =
        switch (property.type()) {
          case TEXT, DATE, JSON, ENUM, RESOURCE, OTHER -> Schema.OPTIONAL_STRING_SCHEMA;
          case BOOLEAN -> Schema.OPTIONAL_BOOLEAN_SCHEMA;
          case INT32 -> Schema.OPTIONAL_INT32_SCHEMA;
          case INT64 -> Schema.OPTIONAL_INT64_SCHEMA;
          case FLOAT32 -> Schema.OPTIONAL_FLOAT32_SCHEMA;
          case FLOAT64 -> Schema.OPTIONAL_FLOAT64_SCHEMA;
          case TIMESTAMP -> TIMESTAMP;
          case DIRECT -> NODE;
        };
    return property.list() ? SchemaBuilder.array(one).optional().build() : one;
  }

  /** Throws an IllegalArgumentException for a value that is not of the property's type. */
  static @Nullable Object value(Property property, JsonNode json) {
    if (!property.list() || json.isNull()) {
      return one(property.type(), json);
    }
    require(json.isArray(), json, "a list");
    List<@Nullable Object> list = new ArrayList<>(json.size());
    json.forEach(element -> list.add(one(property.type(), element)));
    return list;
  }

  /** A {@link #NODE}, or null where CDF gives none. */
  public static @Nullable Struct node(JsonNode json) {
    if (json.isMissingNode() || json.isNull()) {
      return null;
    }
    return new Struct(NODE)
        .put("space", text(json.path("space")))
        .put("externalId", text(json.path("externalId")));
  }

  /** A Connect timestamp, from epoch milliseconds or ISO 8601. */
  @SuppressWarnings("JavaUtilDate") // Connect's own type.
  public static Date time(JsonNode json) {
    if (json.isNumber()) {
      return new Date(whole(json));
    }
    try {
      return new Date(TIME_TEXT.parse(text(json), Instant::from).toEpochMilli());
    } catch (DateTimeParseException e) {
      throw new IllegalArgumentException("expected a timestamp, but got " + shown(json), e);
    }
  }

  private static @Nullable Object one(PropertyType type, JsonNode json) {
    if (json.isNull()) {
      return null;
    }
    return switch (type) {
      case TEXT, DATE, ENUM, RESOURCE -> text(json);
      case JSON, OTHER -> json.toString();
      case BOOLEAN -> require(json.isBoolean(), json, "a boolean").booleanValue();
      case INT32 -> require(whole(json) == json.asInt(), json, "32 bits").asInt();
      case INT64 -> whole(json);
      case FLOAT32 -> json.isNumber() ? json.floatValue() : (float) notFinite(json);
      case FLOAT64 -> json.isNumber() ? json.doubleValue() : notFinite(json);
      case TIMESTAMP -> time(json);
      case DIRECT -> node(json);
    };
  }

  private static String text(JsonNode json) {
    return require(json.isTextual(), json, "text").textValue();
  }

  private static long whole(JsonNode json) {
    boolean whole = json.canConvertToExactIntegral() && json.canConvertToLong();
    return require(whole, json, "a whole number").longValue();
  }

  private static double notFinite(JsonNode json) {
    boolean known = json.asText().matches("NaN|-?Infinity");
    return Double.parseDouble(require(known, json, "a number").asText());
  }

  private static JsonNode require(boolean holds, JsonNode json, String expected) {
    if (!holds) {
      throw new IllegalArgumentException("expected " + expected + ", but got " + shown(json));
    }
    return json;
  }

  private static String shown(JsonNode json) {
    return Text.shorten(json.toString(), 80);
  }
}
