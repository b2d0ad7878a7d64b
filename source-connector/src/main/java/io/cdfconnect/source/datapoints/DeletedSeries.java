package io.cdfconnect.source.datapoints;

import io.cdfconnect.common.api.timeseries.HistoryApi;
import io.cdfconnect.common.api.timeseries.SeriesId;
import io.cdfconnect.common.api.timeseries.SeriesUpdate;
import io.cdfconnect.common.api.timeseries.SeriesUpdate.Range;
import io.cdfconnect.common.api.timeseries.SeriesUpdate.Series;
import io.cdfconnect.common.api.timeseries.SubscriptionPage;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Deletes a series' points downstream when CDF has deleted the series, for {@code
 * cdf.on.series.deleted=delete}.
 *
 * <p>Messages are keyed by a series' name, and another series may have taken that name. Its first
 * points can be in Kafka already, because CDF's notice can come late or in another partition. The
 * delete removes those too, so the backfill reads the new series again.
 */
final class DeletedSeries {
  /** The widest range that CDF takes in a delete. */
  private static final Range EVERYTHING =
      new Range(HistoryApi.FIRST_TIMESTAMP, HistoryApi.END_OF_TIME - 1);

  private DeletedSeries() {}

  /**
   * Puts a delete at the start of a page's updates for each removed series that no longer exists.
   */
  static void apply(
      SubscriptionPage page, HistoryApi api, Backfill backfill, List<SeriesUpdate> updates) {
    // CDF may list a deleted series without its id, which is then 0.
    List<Series> removed =
        page.removed().stream()
            .filter(series -> !series.ref().equals(new SeriesId.Internal(0)))
            .toList();
    if (removed.isEmpty()) {
      return;
    }
    Map<SeriesId, Long> existing =
        api.idsOf(removed.stream().map(DeletedSeries::identity).toList());
    List<Series> deleted =
        removed.stream().filter(series -> !existing.containsKey(identity(series))).toList();

    Set<SeriesId> gone = deleted.stream().map(DeletedSeries::identity).collect(Collectors.toSet());
    updates.removeIf(
        update -> gone.contains(identity(update.series())) || gone.contains(update.series().ref()));
    updates.addAll(
        0,
        deleted.stream()
            .map(series -> new SeriesUpdate(series, List.of(), List.of(EVERYTHING)))
            .toList());

    // A series that joins in this page has all its points after the delete.
    Set<Long> joined = page.added().stream().map(Series::id).collect(Collectors.toSet());
    api.idsOf(deleted.stream().map(Series::ref).toList()).values().stream()
        .distinct()
        .filter(id -> !joined.contains(id))
        .forEach(backfill::readAgain);
  }

  private static SeriesId identity(Series series) {
    return series.id() > 0 ? new SeriesId.Internal(series.id()) : series.ref();
  }
}
