package io.cdfconnect.sink.datapoints;

import io.cdfconnect.common.api.timeseries.SeriesId;
import io.cdfconnect.common.metrics.Counter;
import io.cdfconnect.common.metrics.TaskMetrics;
import io.cdfconnect.common.text.Once;
import io.cdfconnect.sink.mapping.convert.MappingLog;
import java.time.Instant;
import java.time.temporal.ChronoField;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Counts the points that overwrite another although their messages meant both: two in one message
 * with the same series and millisecond, and a point that meets its series' previous one only
 * because CDF keeps no finer time.
 */
final class Collisions {
  private static final MappingLog LOG = new MappingLog(Collisions.class);
  private static final int MAX_SERIES = 100_000;

  private record Slot(SeriesId series, long millis) {}

  private final TaskMetrics metrics;
  private final Once logged = new Once();

  /** It stays empty, and costs nothing, until a time finer than a millisecond turns up. */
  private final Map<SeriesId, Instant> previous = new HashMap<>();

  // Most messages have one point, and then need no set.
  private @Nullable Slot first;
  private @Nullable Set<Slot> inMessage;

  Collisions(TaskMetrics metrics) {
    this.metrics = metrics;
  }

  /** Forgets the points so far, because the message ends or deletes some. */
  void reset() {
    first = null;
    inMessage = null;
  }

  void note(SeriesId series, Instant time) {
    boolean repeated = isRepeated(new Slot(series, time.toEpochMilli()));
    Instant before = replacePrevious(series, time);
    if (before != null && before.toEpochMilli() == time.toEpochMilli() && !before.equals(time)) {
      count(
          "floored",
          series,
          time,
          "the one at " + before + ", since CDF keeps one point a millisecond");
    } else if (repeated) {
      count(
          "repeated",
          series,
          time,
          "another of the same message. Give each its own time or series, with cdf.timestamp,"
              + " cdf.external.id or cdf.jq");
    }
  }

  private boolean isRepeated(Slot slot) {
    if (first == null) {
      first = slot;
      return false;
    }
    if (inMessage == null) {
      inMessage = new HashSet<>(Set.of(first));
    }
    return !inMessage.add(slot);
  }

  private @Nullable Instant replacePrevious(SeriesId series, Instant time) {
    if (previous.isEmpty() && time.get(ChronoField.NANO_OF_SECOND) % 1_000_000 == 0) {
      return null;
    }
    if (previous.size() >= MAX_SERIES) {
      previous.clear();
    }
    return previous.put(series, time);
  }

  private void count(String kind, SeriesId series, Instant time, String what) {
    metrics.add(Counter.TIMESTAMP_COLLISIONS, 1);
    if (logged.first(kind)) {
      LOG.warn(
          "In the time series {}, the point at {} overwrites {}. Later cases are only counted, as"
              + " timestamp-collisions.",
          series,
          time,
          what);
    }
  }
}
