package io.cdfconnect.sink.mapping.input;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BinaryNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.common.json.Json;
import io.cdfconnect.sink.mapping.convert.Excerpt;
import io.cdfconnect.sink.spi.BadMessageException;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;

/**
 * Opens JsonConverter's {@code {"schema": ..., "payload": ...}} when the worker's converter did
 * not. The schema still matters: without it a decimal is base64 and a date is a count of days.
 */
public final class SchemaWrapper {
  private SchemaWrapper() {}

  /** Returns the payload of a wrapper, and any other document as it is. */
  public static JsonNode unwrap(JsonNode document) {
    JsonNode payload = document.get("payload");
    if (payload == null) {
      return document;
    }
    JsonNode schema = document.path("schema");
    // A transform can add fields beside the two, and then the schema has to show what it is.
    boolean wraps =
        document.size() == 2
            ? schema.isNull() || schema.path("type").isTextual()
            : schema.path("type").isTextual() && schema.path("optional").isBoolean();
    return wraps ? apply(schema, payload) : document;
  }

  private static JsonNode apply(JsonNode schema, JsonNode value) {
    if (value.isNull() || !schema.isObject()) {
      return value;
    }
    JsonNode read = value;
    if (value.isArray()) {
      read =
          Json.array()
              .addAll(value.valueStream().map(each -> apply(schema.path("items"), each)).toList());
    } else if (value.isObject()) {
      read = applyToFields(schema, value);
    } else if (value.isTextual() && "bytes".equals(schema.path("type").textValue())) {
      read = bytes(value);
    }
    return schema.path("name").isTextual()
        ? LogicalTypes.read(
            schema.path("name").textValue(), schema.path("parameters").path("scale"), read)
        : read;
  }

  private static JsonNode applyToFields(JsonNode schema, JsonNode object) {
    Map<String, JsonNode> schemas = new HashMap<>();
    schema.path("fields").forEach(field -> schemas.put(field.path("field").asText(), field));
    ObjectNode copy = Json.object();
    object.forEachEntry(
        (name, field) ->
            copy.set(name, apply(schemas.getOrDefault(name, schema.path("values")), field)));
    return copy;
  }

  private static JsonNode bytes(JsonNode base64) {
    try {
      return BinaryNode.valueOf(Base64.getDecoder().decode(base64.textValue()));
    } catch (IllegalArgumentException e) {
      throw new BadMessageException(
          "A field that its schema calls bytes is "
              + Excerpt.of(base64)
              + "; expected base64. Correct the producer.");
    }
  }
}
