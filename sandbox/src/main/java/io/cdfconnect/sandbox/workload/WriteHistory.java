package io.cdfconnect.sandbox.workload;

import io.cdfconnect.emulator.control.Landings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Every change that landed in CDF, in that order, with the call that carried it. */
final class WriteHistory {
  /** A version of an item that landed. */
  record Write(int version, Landings.Call call) {}

  // A long run has over ten million writes, so they are kept in arrays and not as objects.
  private final List<Landings.Call> calls = new ArrayList<>();
  private int[] items = new int[1024];
  private int[] versions = new int[1024];

  synchronized void add(Change change, Landings.Call call) {
    int index = calls.size();
    if (index == items.length) {
      items = Arrays.copyOf(items, index + index / 2);
      versions = Arrays.copyOf(versions, items.length);
    }
    items[index] = change.item();
    versions[index] = change.version();
    calls.add(call);
  }

  /** The writes to each of these items, oldest first. An item without any is left out. */
  synchronized Map<Integer, List<Write>> of(BitSet wanted) {
    Map<Integer, List<Write>> found = new TreeMap<>();
    for (int i = 0; i < calls.size(); i++) {
      if (wanted.get(items[i])) {
        found
            .computeIfAbsent(items[i], item -> new ArrayList<>())
            .add(new Write(versions[i], calls.get(i)));
      }
    }
    return found;
  }

  /** How often each version landed. A sink that replays its messages writes a version again. */
  synchronized VersionCounts counts() {
    VersionCounts counts = new VersionCounts();
    Arrays.stream(versions, 0, calls.size()).forEach(counts::add);
    return counts;
  }
}
