package io.cdfconnect.common.model;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;

/** Names one version of a view. */
public record ViewId(String space, String externalId, String version) implements DefinitionId {

  /** Reads {@code space:externalId/version}. */
  public static ViewId parse(String text) {
    int colon = text.indexOf(':');
    int slash = text.lastIndexOf('/');
    if (colon < 0 || slash < colon) {
      throw new IllegalArgumentException(
          "expected space:externalId/version, but got \"" + text + "\"");
    }
    return new ViewId(
        Identifiers.space(text.substring(0, colon)),
        Identifiers.definition(text.substring(colon + 1, slash)),
        Identifiers.version(text.substring(slash + 1)));
  }

  @Override
  public String kind() {
    return "view";
  }

  @Override
  public ObjectNode toJson() {
    return JsonNodeFactory.instance
        .objectNode()
        .put("space", space)
        .put("externalId", externalId)
        .put("version", version);
  }

  @Override
  public JsonNode valuesIn(JsonNode item) {
    return item.path("properties").path(space).path(externalId + "/" + version);
  }

  @Override
  public String toString() {
    return space + ":" + externalId + "/" + version;
  }
}
