package io.cdfconnect.source.list;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.connect.data.Field;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.SchemaBuilder;
import org.apache.kafka.connect.data.Struct;
import org.apache.kafka.connect.data.Timestamp;

/**
 * Defines the Connect types of a listed resource's fields, and converts CDF's JSON to a struct of
 * such fields.
 */
public final class ResourceValues {
  public static final Schema TEXT = Schema.OPTIONAL_STRING_SCHEMA;
  public static final Schema ID = Schema.OPTIONAL_INT64_SCHEMA;
  public static final Schema FLAG = Schema.OPTIONAL_BOOLEAN_SCHEMA;
  public static final Schema TIME = Timestamp.builder().optional().build();
  public static final Schema IDS = listOf(Schema.INT64_SCHEMA);
  public static final Schema METADATA =
      SchemaBuilder.map(Schema.STRING_SCHEMA, Schema.STRING_SCHEMA).optional().build();

  private ResourceValues() {}

  /** Begins a schema with the fields that all listed resources have. */
  public static SchemaBuilder resource(String name) {
    return SchemaBuilder.struct()
        .name(name)
        .field("id", Schema.INT64_SCHEMA)
        .field("externalId", TEXT)
        .field("dataSetId", ID)
        .field("metadata", METADATA)
        .field("createdTime", TIME)
        .field("lastUpdatedTime", Timestamp.SCHEMA);
  }

  public static Schema listOf(Schema element) {
    return SchemaBuilder.array(element).optional().build();
  }

  /** Takes the fields that the schema names. Those that CDF leaves out are null. */
  public static Struct struct(Schema schema, JsonNode json) {
    Struct struct = new Struct(schema);
    for (Field field : schema.fields()) {
      JsonNode value = json.get(field.name());
      if (value != null && !value.isNull()) {
        struct.put(field, value(field.schema(), value));
      }
    }
    return struct;
  }

  private static Object value(Schema schema, JsonNode json) {
    return switch (schema.type()) {
      case STRING -> json.isTextual() ? json.textValue() : json.toString();
      case BOOLEAN -> json.asBoolean();
      case INT64 ->
          Timestamp.LOGICAL_NAME.equals(schema.name())
              ? Timestamp.toLogical(schema, json.asLong())
              : (Object) json.asLong();
      case STRUCT -> struct(schema, json);
      case ARRAY -> list(schema.valueSchema(), json);
      case MAP -> map(schema.valueSchema(), json);
      default -> throw new IllegalArgumentException("No resource has a field of " + schema);
    };
  }

  private static List<Object> list(Schema element, JsonNode json) {
    List<Object> list = new ArrayList<>(json.size());
    json.forEach(one -> list.add(value(element, one)));
    return list;
  }

  private static Map<String, Object> map(Schema valueSchema, JsonNode json) {
    Map<String, Object> map = new LinkedHashMap<>();
    for (Map.Entry<String, JsonNode> pair : json.properties()) {
      if (!pair.getValue().isNull()) {
        map.put(pair.getKey(), value(valueSchema, pair.getValue()));
      }
    }
    return map;
  }
}
