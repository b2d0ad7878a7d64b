package io.cdfconnect.sandbox.workload;

import java.util.Arrays;

/** How often each version was seen. Deletes have no version to tell them apart, and are ignored. */
final class VersionCounts {
  private int[] counts = new int[0];

  void add(int version) {
    if (version > Change.DELETED) {
      if (version >= counts.length) {
        counts = Arrays.copyOf(counts, version + version / 2 + 1);
      }
      counts[version]++;
    }
  }

  /** The number of sightings that the other counts do not account for. */
  long excessOver(VersionCounts other) {
    long excess = 0;
    for (int version = 0; version < counts.length; version++) {
      int allowed = version < other.counts.length ? other.counts[version] : 0;
      excess += Math.max(0, counts[version] - allowed);
    }
    return excess;
  }
}
