package io.cdfconnect.sandbox.workload;

import java.util.HashMap;
import java.util.Map;

/** The items that are left, each at its last version, when changes are applied one by one. */
final class Versions {
  private final Map<Integer, Long> live = new HashMap<>();
  private long changes;

  void apply(Change change) {
    changes++;
    if (change.isDelete()) {
      live.remove(change.item());
    } else {
      live.put(change.item(), change.version());
    }
  }

  long changes() {
    return changes;
  }

  int items() {
    return live.size();
  }

  Tally.Faults faultsOf(Versions actual) {
    long lost = live.keySet().stream().filter(item -> !actual.live.containsKey(item)).count();
    long right = live.entrySet().stream().filter(actual.live.entrySet()::contains).count();
    long present = live.size() - lost;
    return new Tally.Faults(lost, present - right, actual.live.size() - present);
  }
}
