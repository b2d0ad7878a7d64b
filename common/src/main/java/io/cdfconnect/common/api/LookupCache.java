package io.cdfconnect.common.api;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.LongSupplier;

/**
 * Remembers the answers of a lookup by id for a few minutes, since ids can be given to other items.
 * Safe for any thread; no lock is held during a lookup.
 */
public final class LookupCache<K, V> {
  private static final long LIFETIME_MS = Duration.ofMinutes(5).toMillis();
  private static final int MAX_ENTRIES = 100_000;

  private record Entry<V>(V value, long expires) {}

  private final Function<List<K>, Map<K, V>> lookup;
  private final LongSupplier clock;

  /** Oldest first, which is the order in which they expire. */
  private final Map<K, Entry<V>> entries = new LinkedHashMap<>();

  /** What {@code lookup} leaves out of its answer is asked for again next time. */
  public LookupCache(Function<List<K>, Map<K, V>> lookup, LongSupplier clock) {
    this.lookup = lookup;
    this.clock = clock;
  }

  /** The values of those keys that have one. */
  public Map<K, V> getAll(Set<K> keys) {
    Map<K, V> found = new HashMap<>();
    List<K> unknown = recall(keys, found);
    if (!unknown.isEmpty()) {
      Map<K, V> fresh = lookup.apply(unknown);
      remember(fresh);
      found.putAll(fresh);
    }
    return found;
  }

  /** Drops answers that turned out to be stale. */
  public synchronized void forget(Collection<V> values) {
    entries.values().removeIf(entry -> values.contains(entry.value()));
  }

  private synchronized List<K> recall(Set<K> keys, Map<K, V> found) {
    long now = clock.getAsLong();
    Iterator<Entry<V>> oldest = entries.values().iterator();
    while (oldest.hasNext() && (oldest.next().expires() <= now || entries.size() > MAX_ENTRIES)) {
      oldest.remove();
    }
    List<K> unknown = new ArrayList<>();
    for (K key : keys) {
      Entry<V> entry = entries.get(key);
      if (entry == null) {
        unknown.add(key);
      } else {
        found.put(key, entry.value());
      }
    }
    return unknown;
  }

  private synchronized void remember(Map<K, V> fresh) {
    long expires = clock.getAsLong() + LIFETIME_MS;
    fresh.forEach((key, value) -> entries.putIfAbsent(key, new Entry<>(value, expires)));
  }
}
