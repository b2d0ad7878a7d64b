package io.cdfconnect.sink.pipeline;

import io.cdfconnect.sink.spi.BatchLimits;

/** A running total of groups, in the units of {@link BatchLimits}. */
final class Load {
  private int items;
  private long points;
  private long bytes;
  private long heapBytes;

  void add(Group group) {
    items++;
    points += group.points();
    bytes += group.bytes();
    heapBytes += group.heapBytes();
  }

  void remove(Group group) {
    items--;
    points -= group.points();
    bytes -= group.bytes();
    heapBytes -= group.heapBytes();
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

  long heapBytes() {
    return heapBytes;
  }
}
