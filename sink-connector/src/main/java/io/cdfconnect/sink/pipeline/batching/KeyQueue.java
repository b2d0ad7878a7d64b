package io.cdfconnect.sink.pipeline.batching;

import java.util.ArrayList;
import java.util.List;

/** The unsettled items of one identity, oldest first. */
final class KeyQueue {
  private final List<MergedWrites> items = new ArrayList<>(2);

  void add(PendingWrite pending) {
    items.add(new MergedWrites(this, List.of(pending)));
  }

  void addAfter(MergedWrites item, MergedWrites next) {
    items.add(items.indexOf(item) + 1, next);
  }

  void remove(MergedWrites item) {
    items.remove(item);
  }

  MergedWrites get(int index) {
    return items.get(index);
  }

  int size() {
    return items.size();
  }

  /** Only one item may be ready, because no request names an identity twice. */
  boolean hasReady() {
    for (MergedWrites item : items) {
      if (item.state() == MergedWrites.State.READY) {
        return true;
      }
    }
    return false;
  }

  /** Whether one of the first {@code count} items holds back a write to this range of time. */
  boolean holdsBack(int count, long from, long to) {
    for (int i = 0; i < count; i++) {
      if (items.get(i).holdsBack(from, to)) {
        return true;
      }
    }
    return false;
  }
}
