package io.cdfconnect.sink.instances;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.cdfconnect.common.json.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Folds successive patches to one instance into one item. Values are moved as the text that they
 * were encoded to, so the item is never larger than the patches that the pipeline made room for.
 */
final class Patches {
  private Patches() {}

  /** Each property gets its last value. The patches agree on everything but their sources. */
  static byte[] fold(List<InstanceWrite> patches) {
    if (patches.size() == 1) {
      return patches.get(0).json();
    }
    Map<String, String> item = new LinkedHashMap<>();
    Map<String, Map<String, String>> bySource = new LinkedHashMap<>();
    for (InstanceWrite patch : patches) {
      item = members(new String(patch.json(), UTF_8));
      for (String element : members(item.getOrDefault("sources", "[]")).values()) {
        Map<String, String> source = members(element);
        bySource
            .computeIfAbsent(source.get("source"), unused -> new LinkedHashMap<>())
            .putAll(members(source.getOrDefault("properties", "{}")));
      }
    }
    if (!bySource.isEmpty()) {
      item.put(
          "sources",
          bySource.entrySet().stream()
              .map(
                  e ->
                      "{\"source\":" + e.getKey() + ",\"properties\":" + object(e.getValue()) + "}")
              .collect(joining(",", "[", "]")));
    }
    return object(item).getBytes(UTF_8);
  }

  /** The text of an object's values by name, or of an array's by position. */
  private static Map<String, String> members(String json) {
    Map<String, String> members = new LinkedHashMap<>();
    try (JsonParser parser = Json.MAPPER.createParser(json.toCharArray())) {
      boolean named = parser.nextToken() == JsonToken.START_OBJECT;
      while (!parser.nextValue().isStructEnd()) {
        String name = named ? parser.currentName() : Integer.toString(members.size());
        int start = (int) parser.currentTokenLocation().getCharOffset();
        parser.skipChildren().finishToken();
        members.put(name, json.substring(start, (int) parser.currentLocation().getCharOffset()));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return members;
  }

  /** No name needs escaping: CDF allows only letters, digits, - and _ in a property's. */
  private static String object(Map<String, String> members) {
    return members.entrySet().stream()
        .map(member -> '"' + member.getKey() + "\":" + member.getValue())
        .collect(joining(",", "{", "}"));
  }
}
