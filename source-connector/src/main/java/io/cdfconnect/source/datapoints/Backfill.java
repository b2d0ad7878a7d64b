package io.cdfconnect.source.datapoints;

import io.cdfconnect.common.api.timeseries.HistoryApi;
import io.cdfconnect.common.api.timeseries.HistoryApi.Query;
import io.cdfconnect.common.api.timeseries.SeriesUpdate;
import io.cdfconnect.common.api.timeseries.SubscriptionPage;
import io.cdfconnect.common.api.timeseries.SubscriptionsApi;
import io.cdfconnect.source.feed.FeedContext;
import io.cdfconnect.source.feed.PageSizer;
import io.cdfconnect.source.feed.Position;
import io.cdfconnect.source.feed.SourceKeys;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ExecutorService;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads the history of a subscription's members, and merges it into the live changes one request at
 * a time.
 *
 * <p>The reply to a history request is held back until a live read that began after the reply
 * arrived has caught up. Points that the live changes wrote or deleted in the meantime are removed
 * from it. An old value from history therefore never follows a newer live value in Kafka.
 */
final class Backfill {
  private static final Logger log = LoggerFactory.getLogger(Backfill.class);
  private static final int POINTS_PER_REQUEST = 50_000;

  /** Long strings would make a full reply too large for a small heap. */
  private static final long BYTES_PER_REQUEST = 8L << 20;

  private static final long LONGEST_POINT_BYTES = 1100;

  /** How long the live changes wait for a reply of history, before they are read without it. */
  private final Duration pollInterval;

  private final HistoryApi api;
  private final ExecutorService executor;
  private final PageSizer pageSizer;
  private final BackfillProgress progress;
  private final RecentLiveChanges recent = new RecentLiveChanges();
  private @Nullable HistoryRequest inFlight;
  private long pointBytes = LONGEST_POINT_BYTES;
  private boolean liveCaughtUp;

  Backfill(Position position, SubscriptionsApi subscription, FeedContext context) {
    api = new HistoryApi(context.client());
    executor = context.executor();
    pollInterval = Duration.ofMillis(context.config().getLong(SourceKeys.POLL_INTERVAL));
    pageSizer = new PageSizer(context, "history", POINTS_PER_REQUEST);
    progress =
        new BackfillProgress(
            position, subscription.members().stream().flatMap(m -> m.id().stream()).toList());
  }

  boolean busy() {
    return progress.size() > 0;
  }

  String progress() {
    return busy() ? "the history of " + progress.size() + " series is still to be read" : "";
  }

  Position storeIn(Position position) {
    return progress.storeIn(position);
  }

  /** Comes before each live read. */
  void awaitHistory() {
    if (inFlight != null) {
      inFlight.await(liveCaughtUp ? pollInterval : Duration.ZERO);
    }
  }

  /**
   * Takes note of a live page, and appends any history that may follow it.
   *
   * @return the size of that history
   */
  long follow(SubscriptionPage live, List<SeriesUpdate> out) {
    boolean wasBusy = busy();
    note(live);
    liveCaughtUp = !live.hasNext();
    long bytes = 0;
    if (inFlight != null && liveCaughtUp && inFlight.hasArrived()) {
      bytes = release(inFlight, out);
      inFlight = null;
    } else if (inFlight != null && (inFlight.hasTooManyLiveChanges() || !busy())) {
      close();
    }
    if (inFlight == null && liveCaughtUp && busy()) {
      inFlight = request();
    }
    if (wasBusy && !busy()) {
      log.info("The backfill has read the history of every member");
    }
    return bytes;
  }

  /** Cancels the request in flight. Its history is still to be read. */
  void close() {
    if (inFlight != null) {
      inFlight.cancel();
      inFlight = null;
    }
  }

  /** Has a member's whole history read again. A series that was never a member is ignored. */
  void readAgain(long id) {
    if (progress.isMember(id)) {
      forget(id);
      // Live points can be older than cdf.backfill.from.
      progress.advance(new Query(id, HistoryApi.FIRST_TIMESTAMP, null));
    }
  }

  private void note(SubscriptionPage live) {
    for (SeriesUpdate update : live.updates()) {
      if (progress.contains(update.series().id())) {
        recent.add(update);
        if (inFlight != null) {
          inFlight.note(update);
        }
      }
    }
    live.removed().forEach(series -> forget(series.id()));
    // A series in both lists may have joined last, so it is read.
    for (SeriesUpdate.Series series : live.added()) {
      forget(series.id());
      progress.add(series.id());
    }
  }

  /** Drops what is known of a series, whose live changes have missed some of its history. */
  private void forget(long id) {
    progress.remove(id);
    recent.forget(id);
    if (inFlight != null) {
      inFlight.forget(id);
    }
  }

  private HistoryRequest request() {
    List<Query> queries = progress.next();
    long fitting = BYTES_PER_REQUEST / pointBytes;
    return new HistoryRequest(
        queries,
        executor.submit(
            () ->
                pageSizer.read(
                    size -> {
                      long each = Math.min(size, fitting) / queries.size();
                      return api.read(queries, (int) Math.max(1, each));
                    })));
  }

  private long release(HistoryRequest arrived, List<SeriesUpdate> out) {
    for (HistoryRequest.Part part : arrived.parts()) {
      out.add(recent.removeFrom(part.history()));
      if (part.next() == null) {
        progress.remove(part.history().series().id());
      } else {
        progress.advance(part.next());
      }
    }
    for (long id : arrived.unanswered()) {
      log.warn("CDF no longer shows the series with id {}, so its history is left out", id);
      progress.remove(id);
    }
    arrived.bytesPerPoint().ifPresent(bytes -> pointBytes = Math.min(LONGEST_POINT_BYTES, bytes));
    return arrived.bytes();
  }
}
