package io.cdfconnect.emulator.models;

import static io.cdfconnect.emulator.api.ApiException.badRequest;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.emulator.api.Json;
import java.util.List;

/** A property of a container. */
public record Column(SchemaId container, String name, JsonNode definition, PropertyType type) {
  public boolean required() {
    return !definition.path("nullable").asBoolean();
  }

  public boolean immutable() {
    return definition.path("immutable").asBoolean();
  }

  /** Whether only CDF itself writes it. The definition does not show this. */
  public boolean readOnly() {
    return CoreModel.isReadOnly(container, name);
  }

  /** The nodes that a stored value of a direct relation points to. */
  public List<JsonNode> relations(JsonNode value) {
    return value.isObject() ? List.of(value) : Json.elements(value);
  }

  /** The stored form of a written value, which may be null. */
  public JsonNode accept(JsonNode value) {
    if (!value.isNull()) {
      return type.accept(name, value);
    }
    if (required()) {
      throw badRequest(
          "Invalid value for non-nullable property '" + name + "'. Value cannot be null.");
    }
    return value;
  }
}
