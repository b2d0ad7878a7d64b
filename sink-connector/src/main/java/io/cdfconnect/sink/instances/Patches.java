package io.cdfconnect.sink.instances;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.common.json.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Folds successive patches to one instance into one item. */
final class Patches {
  private Patches() {}

  /** Each property gets its last value. The patches agree on everything but their sources. */
  static byte[] fold(List<InstanceWrite> patches) {
    if (patches.size() == 1) {
      return patches.get(0).json();
    }
    ObjectNode item = Json.object();
    Map<JsonNode, JsonNode> sources = new LinkedHashMap<>();
    for (InstanceWrite patch : patches) {
      item = parse(patch.json());
      for (JsonNode source : item.path("sources")) {
        sources.merge(source.get("source"), source, Patches::overwrite);
      }
    }
    if (!sources.isEmpty()) {
      item.putArray("sources").addAll(sources.values());
    }
    return Json.bytes(item);
  }

  private static JsonNode overwrite(JsonNode earlier, JsonNode later) {
    earlier.withObjectProperty("properties").setAll(later.withObjectProperty("properties"));
    return earlier;
  }

  private static ObjectNode parse(byte[] json) {
    try {
      return (ObjectNode) Json.MAPPER.readTree(json);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
