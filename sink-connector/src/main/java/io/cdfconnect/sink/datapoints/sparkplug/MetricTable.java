package io.cdfconnect.sink.datapoints.sparkplug;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.cdfconnect.common.json.Json;
import io.cdfconnect.sink.spi.BadMessageException;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The metrics of one birth, by name and by alias. */
final class MetricTable {
  /** The stored form must fit one column of a RAW row, which takes 2,621,440 characters. */
  private static final int MAX_JSON_BYTES = 2_500_000;

  /** A definition, with the fields that each of its items shares. */
  record Entry(MetricDefinition definition, TextNode externalId, TextNode name, boolean skipped) {
    Entry(MqttTopic topic, MetricDefinition definition) {
      this(
          definition,
          TextNode.valueOf(topic.path() + '/' + definition.name()),
          TextNode.valueOf(definition.name()),
          definition.isBookkeeping());
    }
  }

  private record Member(String parent, long alias) {}

  private final Map<String, Entry> byName = new LinkedHashMap<>();

  /** An alias that several metrics have maps to null. */
  private final Map<Long, @Nullable Entry> byAlias = new HashMap<>();

  private final Map<Member, @Nullable Entry> members = new HashMap<>();
  private long heapBytes = 300;

  /** Reads what {@link #define} gave, or what RAW kept of it. */
  MetricTable(MqttTopic topic, JsonNode definitions) {
    for (JsonNode json : definitions) {
      Entry entry = new Entry(topic, MetricDefinition.ofJson(json));
      MetricDefinition definition = entry.definition();
      byName.put(definition.name(), entry);
      Long alias = definition.alias();
      if (alias != null && definition.parent().isEmpty()) {
        index(byAlias, alias, entry);
      } else if (alias != null) {
        index(members, new Member(definition.parent(), alias), entry);
      }
      heapBytes += 400 + 2L * (topic.path().length() + json.toString().length());
    }
    // An edge node may send a member by its alias alone, outside its instance.
    Set<Long> taken = Set.copyOf(byAlias.keySet());
    members.forEach(
        (member, entry) -> {
          if (!taken.contains(member.alias())) {
            index(byAlias, member.alias(), entry);
          }
        });
  }

  /**
   * The definitions in a birth, as they are stored. A metric without a usable name is left out, and
   * is reported when its value is read.
   */
  static ArrayNode define(Wire.Payload birth) {
    ArrayNode definitions = Json.array();
    define(birth.getMetricsList(), null, definitions, 2);
    return definitions;
  }

  /** Returns the size of the JSON so far. */
  private static int define(
      List<Wire.Metric> metrics, @Nullable MetricDefinition parent, ArrayNode out, int before) {
    int bytes = before;
    for (Wire.Metric metric : metrics) {
      MetricDefinition definition = definitionOf(metric, parent);
      if (definition != null) {
        ObjectNode json = definition.toJson();
        out.add(json);
        bytes += Json.bytes(json).length + 1;
        if (bytes > MAX_JSON_BYTES) {
          throw new BadMessageException(
              "The birth's names, aliases, types and units take more than the limit of %,d bytes, which is what a RAW row can keep. Spread its metrics over several devices."
                  .formatted(MAX_JSON_BYTES));
        }
        bytes = define(metric.getTemplate().getMetricsList(), definition, out, bytes);
      }
    }
    return bytes;
  }

  private static @Nullable MetricDefinition definitionOf(
      Wire.Metric metric, @Nullable MetricDefinition parent) {
    if (metric.getName().isEmpty() || metric.getTemplate().getIsDefinition()) {
      return null;
    }
    try {
      return parent == null
          ? MetricDefinition.of(metric, "", false)
          : MetricDefinition.of(metric, parent.name(), parent.isTransient());
    } catch (BadMessageException unusableName) {
      return null;
    }
  }

  private static <K> void index(Map<K, @Nullable Entry> map, K key, @Nullable Entry entry) {
    Entry known = map.get(key);
    // A birth may repeat a metric, to give its earlier values.
    boolean shared =
        map.containsKey(key)
            && (known == null || entry == null || !known.name().equals(entry.name()));
    map.put(key, shared ? null : entry);
  }

  @Nullable Entry named(String name) {
    return byName.get(name);
  }

  /** Returns null unless exactly one metric of the instance, or of the payload, has the alias. */
  @Nullable Entry aliased(String parent, long alias) {
    return parent.isEmpty() ? byAlias.get(alias) : members.get(new Member(parent, alias));
  }

  /** Whether any metric has the alias, or several have. */
  boolean hasAlias(String parent, long alias) {
    return parent.isEmpty()
        ? byAlias.containsKey(alias)
        : members.containsKey(new Member(parent, alias));
  }

  Collection<Entry> entries() {
    return byName.values();
  }

  long heapBytes() {
    return heapBytes;
  }
}
