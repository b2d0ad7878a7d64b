package io.cdfconnect.source.datapoints;

import io.cdfconnect.common.api.timeseries.SeriesUpdate;
import io.cdfconnect.common.api.timeseries.SeriesUpdate.Point;
import io.cdfconnect.common.api.timeseries.SeriesUpdate.Range;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The times, by series, that live changes have written or deleted. */
final class Touches {
  private record Touched(Set<Long> written, List<Range> deleted) {
    boolean covers(Point point) {
      return written.contains(point.timestamp())
          || deleted.stream().anyMatch(range -> range.contains(point.timestamp()));
    }
  }

  private final Map<Long, Touched> bySeries = new HashMap<>();
  private int count;

  void add(SeriesUpdate update) {
    Touched touched =
        bySeries.computeIfAbsent(
            update.series().id(), id -> new Touched(new HashSet<>(), new ArrayList<>()));
    update.points().forEach(point -> touched.written().add(point.timestamp()));
    touched.deleted().addAll(update.deletes());
    count += update.points().size() + update.deletes().size();
  }

  void forget(long series) {
    bySeries.remove(series);
  }

  int count() {
    return count;
  }

  /** What is left of some history without the touched points. */
  SeriesUpdate spare(SeriesUpdate history) {
    Touched touched = bySeries.get(history.series().id());
    if (touched == null) {
      return history;
    }
    List<Point> rest = history.points().stream().filter(point -> !touched.covers(point)).toList();
    return new SeriesUpdate(history.series(), rest, List.of());
  }
}
