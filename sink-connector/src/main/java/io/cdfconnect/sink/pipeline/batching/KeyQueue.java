package io.cdfconnect.sink.pipeline.batching;

import io.cdfconnect.sink.pipeline.buffer.MemoryBudget;
import io.cdfconnect.sink.spi.BatchWriter;
import io.cdfconnect.sink.spi.Write;
import java.util.ArrayList;
import java.util.List;

/** The unsettled items of one identity, oldest first. */
final class KeyQueue {
  /** The heap of an item without its writes, if it has a queue to itself. */
  static final int ITEM_BYTES = 248;

  private final List<MergedWrites> items = new ArrayList<>(2);
  private final MemoryBudget memory;

  KeyQueue(MemoryBudget memory) {
    this.memory = memory;
  }

  void add(BatchWriter<Write> writer, PendingWrite pending) {
    items.add(new MergedWrites(this, writer, List.of(pending)));
    memory.add(ITEM_BYTES);
  }

  void addAfter(MergedWrites item, MergedWrites next) {
    items.add(items.indexOf(item) + 1, next);
    memory.add(ITEM_BYTES);
  }

  void remove(MergedWrites item) {
    items.remove(item);
    memory.add(-ITEM_BYTES);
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
