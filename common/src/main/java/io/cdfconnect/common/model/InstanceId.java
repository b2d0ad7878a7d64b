package io.cdfconnect.common.model;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;

/** Names a node, an edge or a record: an external id within a space. */
public record InstanceId(String space, String externalId) {

  /** Reads {@code space:externalId}. A space holds no colon, so the first one divides them. */
  public static InstanceId parse(String text) {
    int colon = text.indexOf(':');
    if (colon < 1 || colon == text.length() - 1) {
      throw new IllegalArgumentException("expected space:externalId, but got \"" + text + "\"");
    }
    return new InstanceId(text.substring(0, colon), text.substring(colon + 1));
  }

  /** Reads the {@code space} and {@code externalId} of an object in a reply from CDF. */
  public static InstanceId of(JsonNode json) {
    return new InstanceId(json.required("space").asText(), json.required("externalId").asText());
  }

  public ObjectNode toJson() {
    return JsonNodeFactory.instance.objectNode().put("space", space).put("externalId", externalId);
  }

  @Override
  public String toString() {
    return space + ":" + externalId;
  }
}
