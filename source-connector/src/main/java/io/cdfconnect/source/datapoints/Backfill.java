package io.cdfconnect.source.datapoints;

import io.cdfconnect.common.api.HistoryApi;
import io.cdfconnect.common.api.HistoryApi.Query;
import io.cdfconnect.common.api.HistoryApi.Slice;
import io.cdfconnect.common.api.HistoryApi.Slices;
import io.cdfconnect.common.api.SeriesUpdate;
import io.cdfconnect.common.api.SeriesUpdate.Point;
import io.cdfconnect.common.api.SubscriptionPage;
import io.cdfconnect.common.api.SubscriptionsApi;
import io.cdfconnect.source.feed.FeedContext;
import io.cdfconnect.source.feed.PageSize;
import io.cdfconnect.source.feed.Position;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Weaves members' history into the live stream, a chunk at a time.
 *
 * <p>A chunk is read, and then held until the live stream has caught up. Points that the stream
 * changed meanwhile are taken out of it, since the stream has the last word on them. So every live
 * change before the chunk in Kafka leaves its points alone, and every one after it is newer.
 */
final class Backfill {
  private static final Logger log = LoggerFactory.getLogger(Backfill.class);
  private static final int POINTS_PER_CHUNK = 50_000;

  /** Long strings would make a full chunk too large for a small heap. */
  private static final long BYTES_PER_CHUNK = 8L << 20;

  private static final long LONGEST_POINT_BYTES = 1100;

  /** Protobuf is dense; this is what it leaves out of a point's size in JSON. */
  private static final long UNCOUNTED_POINT_BYTES = 32;

  /**
   * One series' part of the chunk.
   *
   * @param next where its history goes on; null at the end
   */
  private record Held(SeriesUpdate update, @Nullable Query next) {}

  private final HistoryApi api;
  private final PageSize pageSize;
  private final Pending pending;
  private final RecentChanges recent = new RecentChanges();
  private final Map<Long, Held> chunk = new LinkedHashMap<>();
  private long chunkBytes;
  private long pointBytes = LONGEST_POINT_BYTES;
  private boolean liveCaughtUp;

  Backfill(Position position, SubscriptionsApi subscription, FeedContext context) {
    api = new HistoryApi(context.client());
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

  /** Reads the next chunk, unless one is held or the live stream needs the time. */
  void readAhead() {
    if (!busy() || !liveCaughtUp || !chunk.isEmpty()) {
      return;
    }
    Map<Long, Query> queries = new HashMap<>();
    pending.next().forEach(query -> queries.put(query.id(), query));
    pageSize.read(size -> read(queries, size));
  }

  /**
   * Takes note of a live page, and appends any history that may follow it.
   *
   * @return the size of that history
   */
  long follow(SubscriptionPage live, List<SeriesUpdate> out) {
    boolean wasBusy = busy();
    Touches touches = new Touches();
    for (SeriesUpdate update : live.updates()) {
      if (pending.contains(update.series().id())) {
        touches.add(update);
        recent.add(update);
      }
    }
    chunk.replaceAll((id, held) -> new Held(touches.spare(held.update()), held.next()));
    // A series in both lists may have joined last, so it is read.
    live.removed().forEach(series -> forget(series.id()));
    for (SeriesUpdate.Series series : live.added()) {
      forget(series.id());
      pending.add(series.id());
    }
    liveCaughtUp = !live.hasNext();
    long bytes = liveCaughtUp ? release(out) : 0;
    if (wasBusy && !busy()) {
      log.info("The backfill has read the history of every member");
    }
    return bytes;
  }

  private Slices read(Map<Long, Query> queries, int size) {
    int limit = (int) Math.max(1, Math.min(size, BYTES_PER_CHUNK / pointBytes) / queries.size());
    Slices reply = api.read(List.copyOf(queries.values()), limit);
    Map<Long, Query> unanswered = new HashMap<>(queries);
    long points = 0;
    for (Slice slice : reply.slices()) {
      Query query = unanswered.remove(slice.update().series().id());
      if (query != null) {
        chunk.put(query.id(), new Held(recent.spare(slice.update()), next(query, slice, limit)));
        points += slice.update().points().size();
      }
    }
    for (long id : unanswered.keySet()) {
      log.warn("CDF no longer shows the series with id {}, so its history is left out", id);
      pending.remove(id);
    }
    chunkBytes = reply.bytes() + UNCOUNTED_POINT_BYTES * points;
    if (points > 0) {
      pointBytes = Math.min(LONGEST_POINT_BYTES, reply.bytes() / points + 1);
    }
    return reply;
  }

  /** A cursor is followed only past an empty slice, which gives no time to go on from. */
  private static @Nullable Query next(Query query, Slice slice, int limit) {
    List<Point> points = slice.update().points();
    if (slice.nextCursor() == null && points.size() < limit) {
      return null;
    }
    if (points.isEmpty()) {
      return new Query(query.id(), query.start(), slice.nextCursor());
    }
    long start = points.get(points.size() - 1).timestamp() + 1;
    return start < HistoryApi.END_OF_TIME ? new Query(query.id(), start, null) : null;
  }

  private long release(List<SeriesUpdate> out) {
    long bytes = chunk.isEmpty() ? 0 : chunkBytes;
    chunk.forEach(
        (id, held) -> {
          out.add(held.update());
          if (held.next() == null) {
            pending.remove(id);
          } else {
            pending.advance(held.next());
          }
        });
    chunk.clear();
    return bytes;
  }

  /** The stream does not have the last word on a series that was out of it for a while. */
  private void forget(long id) {
    chunk.remove(id);
    recent.forget(id);
    pending.remove(id);
  }
}
