package io.cdfconnect.sink.datapoints;

import io.cdfconnect.common.api.timeseries.SeriesId;
import io.cdfconnect.sink.datapoints.write.Point;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Lets buffered points share one copy of their series' name and details, up to a limit on heap.
 *
 * <p>Series mostly come round in a fixed order, so evicting the oldest would leave no hits at all
 * once there are too many. A full cache keeps what it has, and starts again only after many misses.
 */
final class SeriesCache {
  private static final int ENTRY_BYTES = 40;
  private static final int MISSES_PER_ENTRY = 10;

  private final Map<SeriesId, Point.Series> entries = new HashMap<>();
  private final long capacity;
  private long heapBytes;
  private long misses;

  SeriesCache(long capacity) {
    this.capacity = capacity;
  }

  Point.@Nullable Series get(SeriesId id) {
    return entries.get(id);
  }

  /** Returns the series to use. One that is not cached is charged to each of its writes. */
  Point.Series offer(Point.Series series) {
    if (heapBytes < capacity && !entries.containsKey(series.id())) {
      Point.Series shared = series.uncharged();
      entries.put(series.id(), shared);
      heapBytes += ENTRY_BYTES + series.heapBytes();
      return shared;
    }
    if (++misses > (long) MISSES_PER_ENTRY * entries.size()) {
      entries.clear();
      heapBytes = 0;
      misses = 0;
    }
    return series;
  }
}
