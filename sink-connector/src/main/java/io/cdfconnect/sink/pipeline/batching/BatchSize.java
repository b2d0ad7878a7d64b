package io.cdfconnect.sink.pipeline.batching;

import io.cdfconnect.sink.spi.BatchLimits;

/** A running total of items, in the units of {@link BatchLimits}. */
final class BatchSize {
  private int items;
  private long points;
  private long bytes;
  private long heapBytes;

  void add(MergedWrites item) {
    items++;
    points += item.points();
    bytes += item.bytes();
    heapBytes += item.heapBytes();
  }

  void remove(MergedWrites item) {
    items--;
    points -= item.points();
    bytes -= item.bytes();
    heapBytes -= item.heapBytes();
  }

  /** Whether one more item of this size stays within the limits. */
  boolean hasRoom(BatchLimits limits, long morePoints, long moreBytes) {
    return items < limits.items()
        && points + morePoints <= limits.points()
        && bytes + moreBytes <= limits.bytes();
  }

  /**
   * How many requests this fills, by the limit that comes first. Series do not count: a request
   * with all the series that it may have can still take many more points.
   */
  double requests(BatchLimits limits) {
    double byCount =
        limits.countsPoints() ? (double) points / limits.points() : (double) items / limits.items();
    return Math.max(byCount, (double) bytes / limits.bytes());
  }

  int items() {
    return items;
  }

  long heapBytes() {
    return heapBytes;
  }
}
