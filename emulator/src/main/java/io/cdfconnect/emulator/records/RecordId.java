package io.cdfconnect.emulator.records;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.emulator.api.Json;

/** The identity of a record, which an immutable stream lets repeat. */
record RecordId(String space, String externalId) {
  static RecordId read(JsonNode item) {
    return new RecordId(item.path("space").asText(), item.path("externalId").asText());
  }

  ObjectNode toJson() {
    return Json.newObject().put("space", space).put("externalId", externalId);
  }
}
