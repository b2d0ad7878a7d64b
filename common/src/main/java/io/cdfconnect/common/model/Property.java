package io.cdfconnect.common.model;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.Set;

/**
 * A property that holds values, with CDF's default limits filled in where it sets none.
 *
 * @param hasDefault whether CDF gives it a value when a write leaves it out
 * @param immutable whether an instance keeps the first value that it was given
 * @param storedAs the container's property behind it, as {@code space:container.property}
 * @param enumValues the values that may be written, for an enum
 */
public record Property(
    String identifier,
    PropertyType type,
    boolean list,
    boolean nullable,
    boolean hasDefault,
    boolean immutable,
    String storedAs,
    int maxListSize,
    int maxTextBytes,
    Set<String> enumValues) {

  private static final int MAX_LIST_SIZE = 1000;
  private static final int MAX_RELATIONS = 100;
  private static final int MAX_TEXT_BYTES = 128_000;

  static Property of(String identifier, JsonNode json, String storedAs) {
    JsonNode details = json.required("type");
    PropertyType type = PropertyType.named(details.required("type").asText());
    Set<String> values = new LinkedHashSet<>();
    details.path("values").fieldNames().forEachRemaining(values::add);
    // The unknown value is listed among the others, but CDF does not let anyone write it.
    values.remove(details.path("unknownValue").asText());
    return new Property(
        identifier,
        type,
        details.path("list").asBoolean(false),
        json.path("nullable").asBoolean(true),
        json.hasNonNull("defaultValue") || json.path("autoIncrement").asBoolean(false),
        json.path("immutable").asBoolean(false),
        storedAs,
        limit(details, "maxListSize", type == PropertyType.DIRECT ? MAX_RELATIONS : MAX_LIST_SIZE),
        limit(details, "maxTextSize", MAX_TEXT_BYTES),
        Collections.unmodifiableSet(values));
  }

  /** Whether only CDF itself may write it. */
  public boolean readOnly() {
    return CoreModel.READ_ONLY.contains(storedAs);
  }

  static Property untyped(String identifier) {
    return new Property(
        identifier, PropertyType.OTHER, false, true, false, false, "", 0, MAX_TEXT_BYTES, Set.of());
  }

  private static int limit(JsonNode details, String name, int otherwise) {
    return details.hasNonNull(name) ? details.get(name).asInt() : otherwise;
  }
}
