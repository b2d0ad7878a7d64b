package io.cdfconnect.sink.datapoints.write;

import io.cdfconnect.sink.spi.RecordMapper.Writes;
import java.util.ArrayList;
import java.util.List;

/** Gathers a message's successive points of one series into one write. */
public final class RunBuilder {
  private final DatapointInsertWriter writer;
  private final List<Point> points = new ArrayList<>();

  public RunBuilder(DatapointInsertWriter writer) {
    this.writer = writer;
  }

  public void add(Point point, Writes out) {
    if (points.size() == PointRun.MAX_POINTS
        || (!points.isEmpty() && !points.get(0).identity().equals(point.identity()))) {
      end(out);
    }
    points.add(point);
  }

  /** Hands over the points so far, if any. */
  public void end(Writes out) {
    if (!points.isEmpty()) {
      Points run = PointRun.of(points);
      points.clear();
      out.add(writer, run);
    }
  }
}
