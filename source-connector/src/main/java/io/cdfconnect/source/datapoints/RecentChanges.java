package io.cdfconnect.source.datapoints;

import io.cdfconnect.common.api.timeseries.SeriesUpdate;

/**
 * The latest live changes to series whose history is still to be read. CDF does not promise that a
 * read of history shows a change as soon as the subscription does.
 */
final class RecentChanges {
  private static final int REMEMBERED = 50_000;

  private Touches newer = new Touches();
  private Touches older = new Touches();

  void add(SeriesUpdate update) {
    if (newer.count() >= REMEMBERED) {
      older = newer;
      newer = new Touches();
    }
    newer.add(update);
  }

  void forget(long series) {
    newer.forget(series);
    older.forget(series);
  }

  SeriesUpdate spare(SeriesUpdate history) {
    return older.spare(newer.spare(history));
  }
}
