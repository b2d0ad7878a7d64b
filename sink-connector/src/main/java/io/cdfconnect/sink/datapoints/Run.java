package io.cdfconnect.sink.datapoints;

import io.cdfconnect.common.api.SeriesId;
import java.util.List;

/** Several points as one write, which spares the pipeline its bookkeeping for each. */
record Run(List<Point> members, int bytes, long heapBytes, long first, long last)
    implements Points {

  /** Small enough that runs fill a request well, and that the longest texts still fit one. */
  static final int MAX_POINTS = 5000;

  /** Copies the points, which must be of one series. */
  static Points of(List<Point> points) {
    if (points.size() == 1) {
      return points.get(0);
    }
    int bytes = 0;
    long heapBytes = 128;
    long first = Long.MAX_VALUE;
    long last = Long.MIN_VALUE;
    for (Point point : points) {
      bytes += point.bytes();
      heapBytes += point.ownHeapBytes() + 4;
      first = Math.min(first, point.timestamp);
      last = Math.max(last, point.timestamp);
    }
    return new Run(List.copyOf(points), bytes, heapBytes, first, last);
  }

  List<Points> halves() {
    int middle = members.size() / 2;
    return List.of(of(members.subList(0, middle)), of(members.subList(middle, members.size())));
  }

  @Override
  public SeriesId identity() {
    return members.get(0).identity();
  }

  @Override
  public void addTo(List<Point> points) {
    points.addAll(members);
  }

  @Override
  public int points() {
    return members.size();
  }
}
