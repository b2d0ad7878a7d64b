package io.cdfconnect.sink.datapoints.write;

import java.util.List;

/** Several points as one write, which spares the pipeline its bookkeeping for each. */
final class PointRun extends Points {
  /** Small enough that runs fill a request well, and that the longest texts still fit one. */
  static final int MAX_POINTS = 5000;

  private final List<Point> members;
  private int bytes;
  private long heapBytes = 128;
  private long first = Long.MAX_VALUE;
  private long last = Long.MIN_VALUE;

  private PointRun(List<Point> points) {
    super(points.get(0).series);
    members = List.copyOf(points);
    heapBytes += series.heapBytes();
    for (Point point : members) {
      bytes += point.bytes();
      heapBytes += point.ownHeapBytes() + 4;
      first = Math.min(first, point.timestamp);
      last = Math.max(last, point.timestamp);
    }
  }

  /** Copies the points, which must be of one series. */
  static Points of(List<Point> points) {
    return points.size() == 1 ? points.get(0) : new PointRun(points);
  }

  @Override
  List<Points> halves() {
    int middle = members.size() / 2;
    return List.of(of(members.subList(0, middle)), of(members.subList(middle, members.size())));
  }

  @Override
  void addTo(List<Point> points) {
    points.addAll(members);
  }

  @Override
  public int points() {
    return members.size();
  }

  @Override
  public int bytes() {
    return bytes;
  }

  @Override
  public long heapBytes() {
    return heapBytes;
  }

  @Override
  public long first() {
    return first;
  }

  @Override
  public long last() {
    return last;
  }
}
