package io.cdfconnect.sink.datapoints.write;

import io.cdfconnect.common.api.timeseries.SeriesId;
import io.cdfconnect.sink.spi.Write;
import java.util.List;

/**
 * Points for one series from one message, in the message's order.
 *
 * <p>It is a class because Java 17 is slow to test one object against several interfaces, most of
 * all from two threads.
 */
public abstract sealed class Points implements Write permits Point, PointRun {
  /** That of the first point. */
  final Point.Series series;

  Points(Point.Series series) {
    this.series = series;
  }

  abstract void addTo(List<Point> points);

  /** Empty for a single point. */
  List<Points> halves() {
    return List.of();
  }

  @Override
  public final SeriesId identity() {
    return series.id();
  }

  @Override
  public final int identityBytes() {
    return series.idBytes();
  }
}
