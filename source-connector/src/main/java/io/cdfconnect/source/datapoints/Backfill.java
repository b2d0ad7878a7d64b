package io.cdfconnect.source.datapoints;

import io.cdfconnect.common.api.timeseries.HistoryApi;
import io.cdfconnect.common.api.timeseries.HistoryApi.Query;
import io.cdfconnect.common.api.timeseries.SeriesUpdate;
import io.cdfconnect.common.api.timeseries.SubscriptionPage;
import io.cdfconnect.common.api.timeseries.SubscriptionsApi;
import io.cdfconnect.source.feed.FeedContext;
import io.cdfconnect.source.feed.PageSize;
import io.cdfconnect.source.feed.Position;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ExecutorService;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Weaves members' history into the live stream, a chunk at a time.
 *
 * <p>A chunk is held until a live read that began after it arrived has caught up. Points that the
 * stream changed meanwhile are taken out of it, since the stream has the last word on them. So no
 * live change before the chunk in Kafka is newer than its points, and none after it is older.
 */
final class Backfill {
  private static final Logger log = LoggerFactory.getLogger(Backfill.class);
  private static final int POINTS_PER_CHUNK = 50_000;

  /** Long strings would make a full chunk too large for a small heap. */
  private static final long BYTES_PER_CHUNK = 8L << 20;

  private static final long LONGEST_POINT_BYTES = 1100;

  /** How long the live stream waits for a chunk, before it is read again without one. */
  private static final Duration PATIENCE = Duration.ofMillis(100);

  private final HistoryApi api;
  private final ExecutorService executor;
  private final PageSize pageSize;
  private final Pending pending;
  private final RecentChanges recent = new RecentChanges();
  private @Nullable Chunk chunk;
  private long pointBytes = LONGEST_POINT_BYTES;
  private boolean liveCaughtUp;

  Backfill(Position position, SubscriptionsApi subscription, FeedContext context) {
    api = new HistoryApi(context.client());
    executor = context.executor();
    pageSize = new PageSize(context, "history", POINTS_PER_CHUNK);
    pending =
        new Pending(
            position, subscription.members().stream().flatMap(m -> m.id().stream()).toList());
  }

  boolean busy() {
    return pending.size() > 0;
  }

  String progress() {
    return busy() ? "the history of " + pending.size() + " series is still to be read" : "";
  }

  Position storeIn(Position position) {
    return pending.storeIn(position);
  }

  /** Comes before each live read. */
  void awaitChunk() {
    if (chunk != null) {
      chunk.await(liveCaughtUp ? PATIENCE : Duration.ZERO);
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
    if (chunk != null && liveCaughtUp && chunk.hasArrived()) {
      bytes = release(chunk, out);
      chunk = null;
    } else if (chunk != null && (chunk.isOutrun() || !busy())) {
      close();
    }
    if (chunk == null && liveCaughtUp && busy()) {
      chunk = request();
    }
    if (wasBusy && !busy()) {
      log.info("The backfill has read the history of every member");
    }
    return bytes;
  }

  /** Gives up the chunk under way, which stays pending. */
  void close() {
    if (chunk != null) {
      chunk.cancel();
      chunk = null;
    }
  }

  private void note(SubscriptionPage live) {
    for (SeriesUpdate update : live.updates()) {
      if (pending.contains(update.series().id())) {
        recent.add(update);
        if (chunk != null) {
          chunk.note(update);
        }
      }
    }
    live.removed().forEach(series -> forget(series.id()));
    // A series in both lists may have joined last, so it is read.
    for (SeriesUpdate.Series series : live.added()) {
      forget(series.id());
      pending.add(series.id());
    }
  }

  /** The stream does not have the last word on a series that was out of it for a while. */
  private void forget(long id) {
    pending.remove(id);
    recent.forget(id);
    if (chunk != null) {
      chunk.forget(id);
    }
  }

  private Chunk request() {
    List<Query> queries = pending.next();
    long fitting = BYTES_PER_CHUNK / pointBytes;
    return new Chunk(
        queries,
        executor.submit(
            () ->
                pageSize.read(
                    size -> {
                      long each = Math.min(size, fitting) / queries.size();
                      return api.read(queries, (int) Math.max(1, each));
                    })));
  }

  private long release(Chunk arrived, List<SeriesUpdate> out) {
    for (Chunk.Part part : arrived.parts()) {
      out.add(recent.spare(part.history()));
      if (part.next() == null) {
        pending.remove(part.history().series().id());
      } else {
        pending.advance(part.next());
      }
    }
    for (long id : arrived.unanswered()) {
      log.warn("CDF no longer shows the series with id {}, so its history is left out", id);
      pending.remove(id);
    }
    arrived.bytesPerPoint().ifPresent(bytes -> pointBytes = Math.min(LONGEST_POINT_BYTES, bytes));
    return arrived.bytes();
  }
}
