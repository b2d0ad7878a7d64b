package io.cdfconnect.source.datapoints;

import io.cdfconnect.common.api.timeseries.SeriesUpdate;

/**
 * Remembers the latest live changes to series whose history is still to be read. CDF may show a
 * change in the subscription before it shows it in history, so these timestamps are removed from
 * later history replies too.
 */
final class RecentLiveChanges {
  private static final int REMEMBERED = 50_000;

  private ChangedTimestamps newer = new ChangedTimestamps();
  private ChangedTimestamps older = new ChangedTimestamps();

  void add(SeriesUpdate update) {
    if (newer.count() >= REMEMBERED) {
      older = newer;
      newer = new ChangedTimestamps();
    }
    newer.add(update);
  }

  void forget(long series) {
    newer.forget(series);
    older.forget(series);
  }

  SeriesUpdate removeFrom(SeriesUpdate history) {
    return older.removeFrom(newer.removeFrom(history));
  }
}
