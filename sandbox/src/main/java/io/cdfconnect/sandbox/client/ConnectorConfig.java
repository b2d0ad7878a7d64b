package io.cdfconnect.sandbox.client;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.sandbox.io.Disk;
import io.cdfconnect.sandbox.io.Json;
import io.cdfconnect.sandbox.io.SandboxException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The body of {@code POST /connectors}. Each change returns a copy. */
public record ConnectorConfig(String name, Map<String, String> config) {
  public static final String DEAD_LETTER_TOPIC = "errors.deadletterqueue.topic.name";

  public ConnectorConfig {
    config = Collections.unmodifiableMap(new TreeMap<>(config));
  }

  public static ConnectorConfig read(Path file) {
    JsonNode body = Json.parse(Disk.read(file));
    Map<String, String> config = new HashMap<>();
    body.required("config")
        .properties()
        .forEach(e -> config.put(e.getKey(), e.getValue().asText()));
    return new ConnectorConfig(body.required("name").asText(), config);
  }

  public ConnectorConfig named(String newName) {
    return new ConnectorConfig(newName, config);
  }

  public ConnectorConfig with(String key, Object value) {
    return with(Map.of(key, value.toString()));
  }

  public ConnectorConfig with(Map<String, String> overrides) {
    Map<String, String> changed = new HashMap<>(config);
    changed.putAll(overrides);
    return new ConnectorConfig(name, changed);
  }

  /** Drops these keys, and those that continue them after a dot. */
  public ConnectorConfig without(String... keys) {
    Map<String, String> changed = new HashMap<>(config);
    for (String key : keys) {
      changed.keySet().removeIf(k -> k.equals(key) || k.startsWith(key + "."));
    }
    return new ConnectorConfig(name, changed);
  }

  /** The topics that a sink reads; none for a source. */
  public List<String> inputTopics() {
    return config.containsKey("topics") ? List.of(get("topics").split("\\s*,\\s*")) : List.of();
  }

  public String get(String key) {
    String value = config.get(key);
    if (value == null) {
      throw new SandboxException(name + " does not set " + key);
    }
    return value;
  }
}
