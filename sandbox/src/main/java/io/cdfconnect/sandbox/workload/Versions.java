package io.cdfconnect.sandbox.workload;

import java.util.Arrays;
import java.util.BitSet;

/** The items that are left, each at its last version, when changes are applied one by one. */
final class Versions {
  /** By item. An item that was never written has the version of a deleted one. */
  private int[] versions = new int[0];

  private long changes;

  void apply(Change change) {
    changes++;
    if (change.item() >= versions.length) {
      versions = Arrays.copyOf(versions, change.item() + change.item() / 2 + 1);
    }
    versions[change.item()] = change.version();
  }

  long changes() {
    return changes;
  }

  int items() {
    return (int) Arrays.stream(versions).filter(version -> version != Change.DELETED).count();
  }

  int versionOf(int item) {
    return item < versions.length ? versions[item] : Change.DELETED;
  }

  Versions copy() {
    Versions copy = new Versions();
    copy.versions = versions.clone();
    copy.changes = changes;
    return copy;
  }

  /** The items that the other has at another version, has in excess, or lacks. */
  BitSet differences(Versions other) {
    BitSet items = new BitSet();
    for (int item = 0; item < Math.max(versions.length, other.versions.length); item++) {
      if (versionOf(item) != other.versionOf(item)) {
        items.set(item);
      }
    }
    return items;
  }

  Tally.Faults faultsOf(Versions actual) {
    BitSet wrong = differences(actual);
    long lost = wrong.stream().filter(item -> actual.versionOf(item) == Change.DELETED).count();
    long surplus = wrong.stream().filter(item -> versionOf(item) == Change.DELETED).count();
    return new Tally.Faults(lost, wrong.cardinality() - lost - surplus, surplus);
  }
}
