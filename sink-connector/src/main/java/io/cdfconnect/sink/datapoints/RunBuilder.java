package io.cdfconnect.sink.datapoints;

import io.cdfconnect.sink.spi.RecordMapper.Writes;
import java.util.ArrayList;
import java.util.List;

/** Gathers a message's successive points of one series into one write. */
final class RunBuilder {
  private final DatapointInsertWriter writer;
  private final List<Point> points = new ArrayList<>();

  RunBuilder(DatapointInsertWriter writer) {
    this.writer = writer;
  }

  void add(Point point, Writes out) {
    if (points.size() == Run.MAX_POINTS
        || (!points.isEmpty() && !points.get(0).identity().equals(point.identity()))) {
      end(out);
    }
    points.add(point);
  }

  /** Hands over the points so far, if any. */
  void end(Writes out) {
    if (!points.isEmpty()) {
      Points run = Run.of(points);
      points.clear();
      out.add(writer, run);
    }
  }
}
