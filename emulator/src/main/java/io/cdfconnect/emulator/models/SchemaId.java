package io.cdfconnect.emulator.models;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;

/** Names a container as {@code space:externalId}, or a view as {@code space:externalId/version}. */
public record SchemaId(String space, String name) {
  public static SchemaId read(JsonNode reference) {
    String externalId = reference.path("externalId").asText();
    return new SchemaId(
        reference.path("space").asText(),
        reference.has("version")
            ? externalId + "/" + reference.path("version").asText()
            : externalId);
  }

  public boolean isView() {
    return name.contains("/");
  }

  /** The object for this source under {@code properties} or {@code typing}, made if absent. */
  public ObjectNode slotIn(ObjectNode bySpace) {
    return bySpace.withObjectProperty(space).withObjectProperty(name);
  }

  @Override
  public String toString() {
    return space + ":" + name;
  }
}
