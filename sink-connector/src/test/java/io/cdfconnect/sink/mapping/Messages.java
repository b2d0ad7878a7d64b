package io.cdfconnect.sink.mapping;

import static io.cdfconnect.sink.mapping.input.Nodes.node;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.cdfconnect.common.json.Json;
import io.cdfconnect.common.metrics.TaskMetrics;
import io.cdfconnect.sink.mapping.convert.Convert;
import io.cdfconnect.sink.mapping.convert.Origin;
import io.cdfconnect.sink.mapping.input.Item;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.sink.SinkRecord;

/** Builds messages and reads them under a config given as keys and values in turn. */
public final class Messages {
  public static final Origin ORIGIN = new Origin("field", "cdf.some.key");

  private Messages() {}

  public static AbstractConfig config(String... settings) {
    ConfigDef def = new ConfigDef();
    MappingKeys.defineReading(def);
    MappingKeys.defineTimestamps(def);
    MappingKeys.defineTemplate(def, MappingKeys.EXTERNAL_ID, "External id", "");
    MappingKeys.defineTemplate(def, MappingKeys.SPACE, "Space", "");
    Map<String, String> props = new HashMap<>();
    for (int i = 0; i < settings.length; i += 2) {
      props.put(settings[i], settings[i + 1]);
    }
    return new AbstractConfig(def, props, false);
  }

  public static SinkRecord record(Object value) {
    return record(null, value);
  }

  public static SinkRecord record(Object key, Object value) {
    return record(key, null, value);
  }

  public static SinkRecord record(Object key, Schema schema, Object value) {
    return new SinkRecord("plant", 2, null, key, schema, value, 41);
  }

  public static List<Item> items(SinkRecord record, String... settings) {
    List<Item> items = new ArrayList<>();
    new MessageReader(config(settings), new TaskMetrics()).read(record, items::add);
    return items;
  }

  public static Item item(SinkRecord record, String... settings) {
    List<Item> items = items(record, settings);
    if (items.size() != 1) {
      throw new AssertionError("Expected one item, but got " + items.size());
    }
    return items.get(0);
  }

  /** Compact JSON with single quotes, which read more easily in a test. */
  public static String json(Object value) {
    return new String(Json.bytes(Convert.json(node(value), ORIGIN)), UTF_8).replace('"', '\'');
  }

  public static String quoted(String json) {
    return json.replace('\'', '"');
  }
}
