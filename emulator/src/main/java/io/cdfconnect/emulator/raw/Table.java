package io.cdfconnect.emulator.raw;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.emulator.api.Json;
import io.cdfconnect.emulator.control.ProjectContext;
import io.cdfconnect.emulator.resources.ListIndex;
import io.cdfconnect.emulator.resources.Resource;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;

/** The rows of one table. A row's place in a listing has nothing to do with its key or its time. */
final class Table {
  private final ProjectContext context;
  private final Map<String, Resource> byKey = new HashMap<>();
  private final ListIndex index = new ListIndex();

  Table(ProjectContext context) {
    this.context = context;
  }

  Map<String, Resource> byKey() {
    return Collections.unmodifiableMap(byKey);
  }

  ListIndex index() {
    return index;
  }

  /** Replaces a row. One whose columns are the same keeps its time. */
  void put(String key, JsonNode columns, long now) {
    Resource old = byKey.get(key);
    if (old == null || !Arrays.equals(old.encoded(), encode(key, columns, old.updated()))) {
      Resource row =
          new Resource(old == null ? context.nextId() : old.id(), now, encode(key, columns, now));
      byKey.put(key, row);
      index.put(row);
    }
  }

  void remove(String key) {
    Resource old = byKey.remove(key);
    if (old != null) {
      index.remove(old.id());
    }
  }

  private static byte[] encode(String key, JsonNode columns, long time) {
    return Json.bytes(
        Json.newObject().put("key", key).put("lastUpdatedTime", time).set("columns", columns));
  }
}
