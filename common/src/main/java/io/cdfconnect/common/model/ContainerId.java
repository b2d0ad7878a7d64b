package io.cdfconnect.common.model;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;

/** Names a container. */
public record ContainerId(String space, String externalId) implements DefinitionId {

  /** Reads {@code space:externalId}. */
  public static ContainerId parse(String text) {
    InstanceId id = InstanceId.parse(text);
    return new ContainerId(Identifiers.space(id.space()), Identifiers.definition(id.externalId()));
  }

  @Override
  public String kind() {
    return "container";
  }

  @Override
  public ObjectNode toJson() {
    return JsonNodeFactory.instance.objectNode().put("space", space).put("externalId", externalId);
  }

  @Override
  public JsonNode valuesIn(JsonNode item) {
    return item.path("properties").path(space).path(externalId);
  }

  @Override
  public String toString() {
    return space + ":" + externalId;
  }
}
