package io.cdfconnect.sandbox.workload;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.sandbox.client.Message;

/** A new version of one item: a point, instance, record, event, row or asset. */
record Change(int item, int version) {
  /** Real versions count up from 1. */
  static final int DELETED = 0;

  /** Reads an object that has an {@code externalId}, and its version at a JSON pointer. */
  static Change of(JsonNode object, String version) {
    return new Change(itemOf(object.path("externalId").asText()), object.at(version).asInt(-1));
  }

  /** The same for a message that may be a tombstone, with the {@code externalId} in its key. */
  static Change ofKeyed(Message message, String version) {
    return message.isTombstone()
        ? new Change(itemOf(message.keyJson().path("externalId").asText()), DELETED)
        : of(message.json(), version);
  }

  /** The item that an id such as "pump-12" stands for. */
  static int itemOf(String id) {
    return Integer.parseInt(id, id.lastIndexOf('-') + 1, id.length(), 10);
  }

  boolean isDelete() {
    return version == DELETED;
  }
}
