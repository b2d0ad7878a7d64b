package io.cdfconnect.sink.pipeline;

import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** What changes do, one at a time. */
final class Store {
  private final Map<String, NavigableMap<Long, Integer>> keys = new TreeMap<>();

  void apply(Change change) {
    NavigableMap<Long, Integer> slots = keys.computeIfAbsent(change.key(), key -> new TreeMap<>());
    if (change.replaces()) {
      slots.clear();
    }
    switch (change.kind()) {
      case DELETE -> keys.remove(Change.link(0, change.key()).key());
      case DELETE_RANGE -> slots.subMap(change.first(), true, change.last(), true).clear();
      default -> change.slots().forEach(slot -> slots.put(slot, change.id()));
    }
    if (slots.isEmpty()) {
      keys.remove(change.key());
    }
  }

  boolean has(String key) {
    return keys.containsKey(key);
  }

  Map<String, NavigableMap<Long, Integer>> content() {
    return keys;
  }
}
