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

/**
 * Records which timestamps of each series the live changes have written or deleted, so that those
 * points can be removed from history.
 */
final class ChangedTimestamps {
  private record SeriesChanges(Set<Long> written, List<Range> deleted) {
    boolean covers(Point point) {
      return written.contains(point.timestamp())
          || deleted.stream().anyMatch(range -> range.contains(point.timestamp()));
    }
  }

  private final Map<Long, SeriesChanges> bySeries = new HashMap<>();
  private int count;

  void add(SeriesUpdate update) {
    SeriesChanges changed =
        bySeries.computeIfAbsent(
            update.series().id(), id -> new SeriesChanges(new HashSet<>(), new ArrayList<>()));
    update.points().forEach(point -> changed.written().add(point.timestamp()));
    changed.deleted().addAll(update.deletes());
    count += update.points().size() + update.deletes().size();
  }

  void forget(long series) {
    bySeries.remove(series);
  }

  int count() {
    return count;
  }

  /** What is left of some history without the changed points. */
  SeriesUpdate removeFrom(SeriesUpdate history) {
    SeriesChanges changed = bySeries.get(history.series().id());
    if (changed == null) {
      return history;
    }
    List<Point> rest = history.points().stream().filter(point -> !changed.covers(point)).toList();
    return new SeriesUpdate(history.series(), rest, List.of());
  }
}
