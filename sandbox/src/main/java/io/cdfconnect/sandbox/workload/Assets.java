package io.cdfconnect.sandbox.workload;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.emulator.EmulatedProject;
import io.cdfconnect.sandbox.client.ConnectorConfig;
import io.cdfconnect.sandbox.client.Message;
import io.cdfconnect.sandbox.io.Json;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Assets, whose version is their description. The catalog has a source only. */
final class Assets implements Kind.Direct {
  private final Set<Integer> created = new HashSet<>();

  @Override
  public String name() {
    return "catalog";
  }

  @Override
  public Map<String, String> sourceSettings() {
    return BRISK_LISTS;
  }

  @Override
  public String outputTopic(ConnectorConfig source) {
    return source.get("kafka.topic").replace("${resource}", "assets");
  }

  @Override
  public void write(List<Change> changes, EmulatedProject cdf) {
    for (Change change : changes) {
      String id = idOf(change.item());
      String version = Integer.toString(change.version());
      if (created.add(change.item())) {
        post(cdf, "/assets", List.of(Map.of("externalId", id, "name", id, "description", version)));
      } else {
        Object update = Map.of("description", Map.of("set", version));
        post(cdf, "/assets/update", List.of(Map.of("externalId", id, "update", update)));
      }
    }
  }

  @Override
  public Stream<Change> stored(EmulatedProject cdf) {
    return created.stream()
        .map(item -> post(cdf, "/assets/byids", List.of(Map.of("externalId", idOf(item)))))
        .map(reply -> Change.of(reply.at("/items/0"), "/description"));
  }

  @Override
  public Stream<Change> returned(Message message) {
    return Stream.of(Change.of(message.json(), "/description"));
  }

  private static String idOf(int item) {
    return "valve-" + item;
  }

  private static JsonNode post(EmulatedProject cdf, String path, List<?> items) {
    return cdf.post(path, Json.text(Map.of("items", items)));
  }
}
