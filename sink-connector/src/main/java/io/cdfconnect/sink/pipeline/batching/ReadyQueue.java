package io.cdfconnect.sink.pipeline.batching;

import io.cdfconnect.sink.spi.BatchLimits;
import io.cdfconnect.sink.spi.BatchWriter;
import io.cdfconnect.sink.spi.BatchWriter.Merge;
import io.cdfconnect.sink.spi.Write;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/** The items of one writer that are free to go, in the order in which they became so. */
final class ReadyQueue {
  private final Deque<MergedWrites> items = new ArrayDeque<>();
  private final BatchLimits limits;
  private long points;
  private long bytes;
  private long heapBytes;
  private long oldestNanos;

  ReadyQueue(BatchWriter<Write> writer) {
    limits = writer.limits();
  }

  void add(MergedWrites item) {
    long arrived = item.oldest().message().arrivedNanos();
    if (items.isEmpty() || arrived - oldestNanos < 0) {
      oldestNanos = arrived;
    }
    item.markReady();
    items.add(item);
    count(item, 1);
  }

  /** Adds a write to an item that is here already. */
  void grow(MergedWrites item, PendingWrite pending, Merge merge) {
    count(item, -1);
    item.add(pending, merge);
    count(item, 1);
  }

  private void count(MergedWrites item, long sign) {
    points += sign * item.points();
    bytes += sign * item.bytes();
    heapBytes += sign * item.heapBytes();
  }

  /**
   * Series do not fill a request, because one that has all that it may have can still take many
   * more points. A batch that would outgrow the buffer before it met a limit counts as full at half
   * of the buffer, so that the other half can fill while it is in flight. More series than one
   * request takes go as several small batches, so those start at a quarter.
   */
  boolean isFull(long bufferBytes) {
    double byCount =
        limits.points() < Integer.MAX_VALUE
            ? (double) points / limits.points()
            : (double) items.size() / limits.items();
    double requests = Math.max(byCount, (double) bytes / limits.bytes());
    return requests >= 1
        || (heapBytes >= bufferBytes / 2 && heapBytes > requests * bufferBytes)
        || (heapBytes >= bufferBytes / 4 && items.size() > limits.items());
  }

  /** Takes as many items as one request may hold, and cuts the last ones to fit. */
  List<MergedWrites> takeBatch() {
    List<MergedWrites> batch = new ArrayList<>();
    long pointsLeft = limits.points();
    long bytesLeft = limits.bytes();
    while (!items.isEmpty()) {
      MergedWrites item = items.getFirst();
      int fit = batch.size() == limits.items() ? 0 : item.membersThatFit(pointsLeft, bytesLeft);
      if (fit == 0) {
        // The order is nearly that of arrival, so the next item stands in for the oldest.
        oldestNanos = item.oldest().message().arrivedNanos();
        break;
      }
      count(items.removeFirst(), -1);
      item.take(fit);
      pointsLeft -= item.points();
      bytesLeft -= item.bytes();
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

  /** When the message arrived that the linger is counted from. */
  long oldestNanos() {
    return oldestNanos;
  }
}
