package io.cdfconnect.emulator.instances;

import static io.cdfconnect.emulator.api.Rules.oneOfTexts;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.emulator.api.Json;
import io.cdfconnect.emulator.api.ObjectRule;
import io.cdfconnect.emulator.api.Rule;
import io.cdfconnect.emulator.models.Shapes;

/** The identity of a node or an edge. */
record InstanceKey(String instanceType, String space, String externalId) {
  static final Rule INSTANCE_TYPE = oneOfTexts("node", "edge");
  static final ObjectRule SHAPE = Shapes.INSTANCE.required("instanceType", INSTANCE_TYPE);

  static InstanceKey read(JsonNode item) {
    return new InstanceKey(
        item.path("instanceType").asText(),
        item.path("space").asText(),
        item.path("externalId").asText());
  }

  static InstanceKey node(JsonNode reference) {
    return new InstanceKey(
        "node", reference.path("space").asText(), reference.path("externalId").asText());
  }

  boolean isEdge() {
    return instanceType.equals("edge");
  }

  ObjectNode toJson() {
    return Json.newObject()
        .put("instanceType", instanceType)
        .put("space", space)
        .put("externalId", externalId);
  }
}
