package io.cdfconnect.emulator.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.emulator.api.Json;

/**
 * The current state of a record.
 *
 * @param properties as JSON text, by space and container; {@code {}} for a tombstone
 */
record StoredRecord(RecordId id, long created, long updated, String status, String properties) {
  boolean isDeleted() {
    return status.equals("deleted");
  }

  /** The record with all its properties, but without its status. */
  ObjectNode toJson() {
    ObjectNode json = id.toJson().put("createdTime", created).put("lastUpdatedTime", updated);
    return isDeleted() ? json : json.set("properties", Json.parse(properties.getBytes(UTF_8)));
  }
}
