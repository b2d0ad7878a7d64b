package io.cdfconnect.sink.datapoints.write;

import io.cdfconnect.common.api.timeseries.SeriesId;
import io.cdfconnect.sink.datapoints.config.DatapointsConfig.ValueType;
import io.cdfconnect.sink.datapoints.series.SeriesTypes;
import io.cdfconnect.sink.datapoints.status.Status;
import io.cdfconnect.sink.spi.BatchWriter.BatchItem;
import io.cdfconnect.sink.spi.Outcome;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The points of one series on their way in one request. */
final class SeriesBatch {
  final BatchItem<Point> item;
  final SeriesId series;

  /** In the order of their messages. Other requests' threads read it, so it never changes. */
  final List<Point> points;

  private final boolean fitsNumericSeries;
  private boolean asString;
  private Map<Status, String> refusedStatuses = Map.of();
  private List<Point> toSend = List.of();
  private Outcome outcome = Outcome.RESEND;

  SeriesBatch(BatchItem<Point> item) {
    this.item = item;
    this.points = item.writes();
    this.series = points.get(0).identity();
    this.fitsNumericSeries = points.stream().allMatch(Point::fitsNumericSeries);
  }

  /** Whether to send the points as strings. The guess for an unknown type leaves no point out. */
  boolean shouldSendStrings(SeriesTypes types) {
    boolean guess = !fitsNumericSeries || points.get(0).series.type() == ValueType.STRING;
    return types.sendAsStrings(series, fitsNumericSeries, guess);
  }

  /**
   * Chooses the points that such a series takes. Of those for one time it takes the last, because
   * CDF does not say which point wins when a request repeats a timestamp.
   */
  void prepare(boolean asString, Map<Status, String> refusedStatuses) {
    this.asString = asString;
    this.refusedStatuses = refusedStatuses;
    List<Point> sorted = new ArrayList<>(points);
    sorted.removeIf(point -> misfit(point) != null);
    sorted.sort(Comparator.comparingLong(Point::first));
    toSend = new ArrayList<>(sorted.size());
    for (int i = 0; i < sorted.size(); i++) {
      if (i + 1 == sorted.size() || sorted.get(i).timestamp != sorted.get(i + 1).timestamp) {
        toSend.add(sorted.get(i));
      }
    }
  }

  /** Why {@link #prepare} leaves the point out, or null if it does not. */
  @Nullable String misfit(Point point) {
    if (!asString && !point.fitsNumericSeries()) {
      return point.misfit().getMessage();
    }
    return point.status == null ? null : refusedStatuses.get(point.status);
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
        .filter(status -> status != null && !status.isCategory());
  }

  void settle(Outcome outcome) {
    this.outcome = outcome;
  }

  /** This is {@link Outcome#RESEND} until the batch is settled. */
  Outcome outcome() {
    return outcome;
  }
}
