package io.cdfconnect.emulator.instances;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.emulator.api.Json;
import io.cdfconnect.emulator.filter.Values;
import io.cdfconnect.emulator.models.Column;
import io.cdfconnect.emulator.models.SchemaId;
import java.util.HashMap;
import java.util.Map;

/**
 * One version of a node or an edge, never changed once made.
 *
 * @param links its {@code type}, {@code startNode} and {@code endNode}, where it has them
 * @param rows its values, by container
 * @param deleted when it was deleted, or 0
 */
record Instance(
    InstanceKey key,
    long version,
    long created,
    long updated,
    long deleted,
    ObjectNode links,
    Map<SchemaId, ObjectNode> rows) {

  static Instance empty(InstanceKey key, long now) {
    return new Instance(key, 1, now, now, 0, Json.newObject(), Map.of());
  }

  /** What is left after a delete: it still counts as having data, but has no values. */
  Instance tombstone(long now) {
    Map<SchemaId, ObjectNode> emptied = new HashMap<>();
    rows.keySet().forEach(container -> emptied.put(container, Json.newObject()));
    return new Instance(key, version, created, updated, now, links, emptied);
  }

  boolean isDeleted() {
    return deleted != 0;
  }

  JsonNode value(Column column) {
    ObjectNode row = rows.get(column.container());
    return row == null ? MissingNode.getInstance() : row.path(column.name());
  }

  /** Its values for these columns, under the given names. Nulls are left out. */
  ObjectNode values(Map<String, Column> columns) {
    ObjectNode values = Json.newObject();
    columns.forEach(
        (name, column) -> {
          JsonNode value = value(column);
          if (Values.present(value)) {
            values.set(name, value);
          }
        });
    return values;
  }

  ObjectNode summary() {
    return key.toJson()
        .put("version", version)
        .put("createdTime", created)
        .put("lastUpdatedTime", updated);
  }

  /** Everything but its properties. */
  ObjectNode header() {
    ObjectNode header = summary().setAll(links);
    return isDeleted() ? header.put("deletedTime", deleted) : header;
  }
}
