package io.cdfconnect.sink.datapoints.write;

import io.cdfconnect.common.api.timeseries.SeriesId;
import io.cdfconnect.sink.datapoints.config.DatapointsConfig.ValueType;
import io.cdfconnect.sink.datapoints.series.SeriesTypes;
import io.cdfconnect.sink.datapoints.status.Status;
import io.cdfconnect.sink.spi.BatchItem;
import io.cdfconnect.sink.spi.Reply;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The points of one series on their way in one request. */
final class SeriesBatch {
  final BatchItem<Points> item;
  final SeriesId series;

  /** In the order of their messages. Other requests' threads read it, so it never changes. */
  private final List<Points> writes;

  private final boolean fitsNumericSeries;

  private final List<Point> points;

  private boolean asString;
  private Map<Status, String> refusedStatuses = Map.of();
  private boolean leavesOut;

  private List<Point> toSend = List.of();

  SeriesBatch(BatchItem<Points> item) {
    this.item = item;
    this.writes = item.writes();
    this.series = writes.get(0).identity();
    this.points = unpack(writes);
    this.fitsNumericSeries = points.stream().allMatch(Point::fitsNumericSeries);
  }

  /** All the points, in the order of their messages. Any thread may read them. */
  List<Point> points() {
    return points;
  }

  /** Whether to send the points as strings. The guess for an unknown type leaves no point out. */
  boolean shouldSendStrings(SeriesTypes types) {
    boolean guess = !fitsNumericSeries || writes.get(0).series.type() == ValueType.STRING;
    return types.sendAsStrings(series, fitsNumericSeries, guess);
  }

  /** Chooses the points that such a series takes; of those for one time, the last. */
  void prepare(boolean asString, Map<Status, String> refusedStatuses) {
    this.asString = asString;
    this.refusedStatuses = refusedStatuses;
    List<Point> fitting = points;
    if (!(asString || fitsNumericSeries) || !refusedStatuses.isEmpty()) {
      fitting = points.stream().filter(point -> misfit(point) == null).toList();
    }
    leavesOut = fitting.size() < points.size();
    toSend = ascending(fitting) ? fitting : lastOfEachTime(fitting);
  }

  boolean asString() {
    return asString;
  }

  /** What to send, in ascending order of time. */
  List<Point> toSend() {
    return toSend;
  }

  /** The statuses being sent that CDF may not know. */
  Stream<Status> unusualStatuses() {
    return toSend.stream()
        .map(point -> point.status)
        .filter(Objects::nonNull)
        .filter(status -> !status.isCategory());
  }

  /** Reports the messages of the points that {@link #prepare} left out. */
  void reportLeftOut(Reply<Points> reply) {
    if (leavesOut) {
      report(reply, this::misfit);
    }
  }

  /** Reports each message that has a point with a fault. */
  void report(Reply<Points> reply, Function<Point, @Nullable String> fault) {
    for (Points write : writes) {
      unpack(List.of(write)).stream()
          .map(fault)
          .filter(Objects::nonNull)
          .findFirst()
          .ifPresent(reason -> reply.report(write, reason));
    }
  }

  private @Nullable String misfit(Point point) {
    if (!asString && !point.fitsNumericSeries()) {
      return point.misfit().getMessage();
    }
    return point.status == null ? null : refusedStatuses.get(point.status);
  }

  private static List<Point> unpack(List<Points> writes) {
    List<Point> points = new ArrayList<>(writes.size());
    for (Points write : writes) {
      write.addTo(points);
    }
    return points;
  }

  private static boolean ascending(List<Point> points) {
    for (int i = 1; i < points.size(); i++) {
      if (points.get(i - 1).timestamp >= points.get(i).timestamp) {
        return false;
      }
    }
    return true;
  }

  /** CDF does not say which point wins when a request repeats a timestamp. */
  private static List<Point> lastOfEachTime(List<Point> points) {
    List<Point> sorted = new ArrayList<>(points);
    sorted.sort(Comparator.comparingLong(point -> point.timestamp));
    List<Point> kept = new ArrayList<>(sorted.size());
    for (int i = 0; i < sorted.size(); i++) {
      if (i + 1 == sorted.size() || sorted.get(i).timestamp != sorted.get(i + 1).timestamp) {
        kept.add(sorted.get(i));
      }
    }
    return kept;
  }
}
