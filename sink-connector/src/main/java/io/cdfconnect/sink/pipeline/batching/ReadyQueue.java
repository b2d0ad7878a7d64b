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
   * Series do not fill a request, since one that has all it may name can still take more points. A
   * batch that could not fill within the buffer counts as full at half of it, so that the next can
   * grow meanwhile. More series than one request names leave more room, for several in flight.
   */
  boolean isFull(long bufferBytes) {
    double share = Math.min(1, (double) limits.items() / items.size());
    double byCount =
        limits.points() < Integer.MAX_VALUE
            ? share * points / limits.points()
            : (double) items.size() / limits.items();
    double fill = Math.max(byCount, share * bytes / limits.bytes());
    double used = (double) heapBytes / bufferBytes;
    return fill >= 1 || (used >= (share < 1 ? 0.375 : 0.5) && used > fill);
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
