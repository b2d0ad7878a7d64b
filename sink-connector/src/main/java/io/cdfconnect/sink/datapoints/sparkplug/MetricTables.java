package io.cdfconnect.sink.datapoints.sparkplug;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Collection;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Holds the metrics of recently used births in memory, and reads the others from RAW again. */
final class MetricTables {
  private static final long CAPACITY = Runtime.getRuntime().maxMemory() / 16;

  /** Births of one edge node or device that define the same metrics share a table. */
  private record Key(MqttTopic topic, String digest) {
    Key(Birth birth) {
      this(birth.topic(), birth.digest());
    }
  }

  private final Map<Key, MetricTable> recent = new LinkedHashMap<>(16, 0.75f, true);
  private final @Nullable BirthTable stored;
  private final long capacity;
  private long heapBytes;

  /** Without stored births, nothing is ever let go. */
  MetricTables(@Nullable BirthTable stored) {
    this(stored, stored == null ? Long.MAX_VALUE : CAPACITY);
  }

  MetricTables(@Nullable BirthTable stored, long capacity) {
    this.stored = stored;
    this.capacity = capacity;
  }

  /** Returns null for a bad birth, and for one whose row somebody has removed. */
  @Nullable MetricTable of(Birth birth) {
    MetricTable table = recent.get(new Key(birth));
    if (table != null || stored == null || birth.isBad()) {
      return table;
    }
    JsonNode metrics = stored.metrics(birth);
    return metrics == null ? null : add(birth, metrics);
  }

  MetricTable add(Birth birth, JsonNode metrics) {
    MetricTable table = recent.get(new Key(birth));
    if (table == null) {
      table = new MetricTable(birth.topic(), metrics);
      recent.put(new Key(birth), table);
      heapBytes += table.heapBytes();
      for (Iterator<MetricTable> eldest = recent.values().iterator();
          heapBytes > capacity && recent.size() > 1; ) {
        heapBytes -= eldest.next().heapBytes();
        eldest.remove();
      }
    }
    return table;
  }

  /** Reads many births' metrics in few requests, as far as there is room for them. */
  void preload(Collection<Birth> births, int largestRow) {
    Map<Key, Birth> wanted = new HashMap<>();
    births.stream().filter(b -> !b.isBad()).forEach(birth -> wanted.put(new Key(birth), birth));
    wanted.keySet().removeIf(recent::containsKey);
    if (stored == null || wanted.isEmpty()) {
      return;
    }
    long[] room = {capacity};
    stored.forEachWithMetrics(
        largestRow,
        (birth, metrics) -> {
          if (wanted.remove(new Key(birth)) != null) {
            room[0] -= add(birth, metrics).heapBytes();
          }
          return room[0] > 0 && !wanted.isEmpty();
        });
  }
}
