package io.cdfconnect.source.list;

import java.util.HashMap;
import java.util.Map;

/**
 * Remembers the newest version of each item that the head pass has sent, so that the sweep does not
 * send it again. A version is forgotten once the sweep has passed it.
 *
 * <p>When the memory for this is full, the head stops sending and leaves the rest to the sweep. A
 * flood of changes therefore arrives later, but nothing is lost or repeated.
 */
final class SentVersions {
  /** A hash map's node and slot, a boxed id, and a version. */
  private static final int ENTRY_BYTES = 96;

  private record Version(long updated, int digest) {}

  private final long capacityBytes;
  private final Map<Object, Version> versions = new HashMap<>();
  private long bytes;

  SentVersions(long capacityBytes) {
    this.capacityBytes = capacityBytes;
  }

  boolean full() {
    return bytes >= capacityBytes;
  }

  /** Whether the head is to emit this item. If so, it is remembered. */
  boolean admitFromHead(ListedItem item) {
    Version known = versions.get(item.id());
    if (known == null ? full() : item.updated() <= known.updated()) {
      return false;
    }
    if (known == null) {
      bytes += weigh(item.id());
    }
    versions.put(item.id(), new Version(item.updated(), item.digest()));
    return true;
  }

  /**
   * Whether the sweep is to emit this item. Of two versions from one millisecond, the later is the
   * one that CDF lists once it has settled; the head could not tell them apart.
   */
  boolean admitFromSweep(ListedItem item) {
    Version known = versions.get(item.id());
    if (known == null) {
      return true;
    }
    boolean newer =
        item.updated() > known.updated()
            || (item.updated() == known.updated() && item.digest() != known.digest());
    if (newer) {
      versions.put(item.id(), new Version(item.updated(), item.digest()));
    }
    return newer;
  }

  /** Drops the versions that a finished sweep has passed. */
  void forgetUntil(long time) {
    versions.values().removeIf(version -> version.updated() <= time);
    bytes = versions.keySet().stream().mapToLong(SentVersions::weigh).sum();
  }

  private static long weigh(Object id) {
    return ENTRY_BYTES + (id instanceof String key ? 24 + 2L * key.length() : 0);
  }
}
