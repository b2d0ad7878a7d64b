package io.cdfconnect.sink.pipeline.batching;

import io.cdfconnect.sink.spi.BatchWriter.Merge;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/** The items of one writer that are free to go, in the order in which they became so. */
final class ReadyQueue {
  private final Deque<MergedWrites> items = new ArrayDeque<>();
  private final BatchSize size = new BatchSize();
  private long oldestNanos;

  void add(MergedWrites item) {
    long arrived = item.oldest().message().arrivedNanos();
    if (items.isEmpty() || arrived - oldestNanos < 0) {
      oldestNanos = arrived;
    }
    item.markReady();
    items.add(item);
    size.add(item);
  }

  void grow(MergedWrites item, PendingWrite pending, Merge merge) {
    size.remove(item);
    item.add(pending, merge);
    size.add(item);
  }

  /** Takes as many items as one request may hold, and cuts the last ones to fit. */
  List<MergedWrites> takeBatch() {
    List<MergedWrites> batch = new ArrayList<>();
    BatchSize batchSize = new BatchSize();
    while (!items.isEmpty()) {
      int fit = items.getFirst().membersThatFit(batchSize);
      if (fit == 0) {
        // The order is nearly that of arrival, so the next item stands in for the oldest.
        oldestNanos = items.getFirst().oldest().message().arrivedNanos();
        break;
      }
      MergedWrites item = items.removeFirst();
      size.remove(item);
      item.take(fit);
      batchSize.add(item);
      batch.add(item);
    }
    return batch;
  }

  void putAllBack() {
    items.forEach(MergedWrites::putBack);
  }

  boolean isEmpty() {
    return items.isEmpty();
  }

  BatchSize size() {
    return size;
  }

  /** When the message arrived that the linger is counted from. */
  long oldestNanos() {
    return oldestNanos;
  }
}
