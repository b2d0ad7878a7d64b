package io.cdfconnect.sink.mapping;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Opens JsonConverter's {@code {"schema": ..., "payload": ...}} when the worker's converter did
 * not. The schema still matters: without it a decimal is base64 and a date is a count of days.
 */
final class SchemaWrapper {
  private SchemaWrapper() {}

  /** The payload of a wrapper; anything else as it is. */
  static @Nullable Object unwrap(@Nullable Object document) {
    if (Fields.count(document) != 2) {
      return document;
    }
    Object payload = Fields.exact(document, "payload");
    if (Fields.isAbsent(payload)) {
      return document;
    }
    Object schema = Fields.exact(document, "schema");
    return schema == null || Fields.exact(schema, "type") instanceof String
        ? apply(schema, payload, 1)
        : document;
  }

  private static @Nullable Object apply(
      @Nullable Object schema, @Nullable Object value, int depth) {
    if (value == null || !Fields.isObject(schema)) {
      return value;
    }
    if (depth > JsonReader.MAX_DEPTH) {
      throw JsonReader.tooDeep();
    }
    Object read = value;
    if (value instanceof List<?> list) {
      Object elementSchema = Fields.exact(schema, "items");
      List<@Nullable Object> copy = new ArrayList<>(list.size());
      list.forEach(element -> copy.add(apply(elementSchema, element, depth + 1)));
      read = copy;
    } else if (Fields.isObject(value)) {
      Map<Object, Object> fieldSchemas = fieldSchemas(schema);
      Object mapValues = Fields.exact(schema, "values");
      Map<String, @Nullable Object> copy = new LinkedHashMap<>();
      Fields.forEach(
          value,
          (name, field) ->
              copy.put(name, apply(fieldSchemas.getOrDefault(name, mapValues), field, depth + 1)));
      read = copy;
    }
    return Fields.exact(schema, "name") instanceof String name
        ? LogicalTypes.named(name, Fields.exact(Fields.exact(schema, "parameters"), "scale"), read)
        : read;
  }

  private static Map<Object, Object> fieldSchemas(@Nullable Object schema) {
    Map<Object, Object> schemas = new HashMap<>();
    if (Fields.exact(schema, "fields") instanceof List<?> fields) {
      fields.forEach(field -> schemas.put(Fields.exact(field, "field"), field));
    }
    return schemas;
  }
}
