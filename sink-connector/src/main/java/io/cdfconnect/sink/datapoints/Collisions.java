package io.cdfconnect.sink.datapoints;

import io.cdfconnect.common.api.timeseries.SeriesId;
import io.cdfconnect.common.metrics.Counter;
import io.cdfconnect.common.metrics.TaskMetrics;
import java.time.Instant;
import java.time.temporal.ChronoField;
import java.util.HashMap;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Counts the points that overwrite their series' previous one only because CDF keeps millis. */
final class Collisions {
  private static final Logger LOG = LoggerFactory.getLogger(Collisions.class);
  private static final int MAX_SERIES = 100_000;

  private final TaskMetrics metrics;
  private final Map<SeriesId, Instant> previous = new HashMap<>();
  private boolean logged;

  Collisions(TaskMetrics metrics) {
    this.metrics = metrics;
  }

  /** Most topics hold whole milliseconds, and pay nothing until a finer time turns up. */
  boolean ignoresWholeMillis() {
    return previous.isEmpty();
  }

  void note(SeriesId series, Instant time) {
    if (ignoresWholeMillis() && time.get(ChronoField.NANO_OF_SECOND) % 1_000_000 == 0) {
      return;
    }
    if (previous.size() >= MAX_SERIES) {
      previous.clear();
    }
    Instant before = previous.put(series, time);
    if (before != null && before.toEpochMilli() == time.toEpochMilli() && !before.equals(time)) {
      metrics.add(Counter.TIMESTAMP_COLLISIONS, 1);
      if (!logged) {
        logged = true;
        LOG.warn(
            "In the time series {}, the point at {} overwrites the one at {}, since CDF keeps one"
                + " point a millisecond. Later cases are only counted.",
            series,
            time,
            before);
      }
    }
  }
}
