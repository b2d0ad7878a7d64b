package io.cdfconnect.source.list;

import java.util.HashMap;
import java.util.Map;

/**
 * The newest version that the head has emitted of each item, kept until the sweep has passed it.
 *
 * <p>Memory is bounded by having the head emit only what can be remembered. What does not fit is
 * left to the sweep, so a flood of changes costs latency, and never a loss or a duplicate.
 */
final class Emitted {
  /** A hash map's node and slot, a boxed id, and a version. */
  private static final int ENTRY_BYTES = 96;

  private record Version(long updated, int digest) {}

  private final long capacityBytes;
  private final Map<Object, Version> versions = new HashMap<>();
  private long bytes;

  Emitted(long capacityBytes) {
    this.capacityBytes = capacityBytes;
  }

  boolean full() {
    return bytes >= capacityBytes;
  }

  /** Whether the head is to emit this entry. If so, it is remembered. */
  boolean admitFromHead(Entry entry) {
    Version known = versions.get(entry.id());
    if (known == null ? full() : entry.updated() <= known.updated()) {
      return false;
    }
    if (known == null) {
      bytes += weigh(entry.id());
    }
    versions.put(entry.id(), new Version(entry.updated(), entry.digest()));
    return true;
  }

  /**
   * Whether the sweep is to emit this entry. Of two versions from one millisecond, the later is the
   * one that CDF lists once it has settled; the head could not tell them apart.
   */
  boolean admitFromSweep(Entry entry) {
    Version known = versions.get(entry.id());
    if (known == null) {
      return true;
    }
    boolean newer =
        entry.updated() > known.updated()
            || (entry.updated() == known.updated() && entry.digest() != known.digest());
    if (newer) {
      versions.put(entry.id(), new Version(entry.updated(), entry.digest()));
    }
    return newer;
  }

  /** Drops the versions that a finished sweep has passed. */
  void forgetUntil(long time) {
    versions.values().removeIf(version -> version.updated() <= time);
    bytes = versions.keySet().stream().mapToLong(Emitted::weigh).sum();
  }

  private static long weigh(Object id) {
    return ENTRY_BYTES + (id instanceof String key ? 24 + 2L * key.length() : 0);
  }
}
