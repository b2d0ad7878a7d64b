package io.cdfconnect.source.datapoints;

import io.cdfconnect.common.api.timeseries.HistoryApi;
import io.cdfconnect.common.api.timeseries.HistoryApi.Query;
import io.cdfconnect.common.api.timeseries.HistoryApi.Slice;
import io.cdfconnect.common.api.timeseries.HistoryApi.Slices;
import io.cdfconnect.common.api.timeseries.SeriesUpdate;
import io.cdfconnect.common.api.timeseries.SeriesUpdate.Point;
import io.cdfconnect.common.client.CancelledException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.kafka.connect.errors.ConnectException;
import org.jspecify.annotations.Nullable;

/**
 * Holds one request for history, and remembers the live changes to its series since it was sent, so
 * that they can be removed from the reply.
 */
final class HistoryRequest {
  private static final int MAX_LIVE_CHANGES = 200_000;

  /** Protobuf is dense; this is what it leaves out of a point's size in JSON. */
  private static final long UNCOUNTED_POINT_BYTES = 32;

  /**
   * One series' points, less those that the stream changed.
   *
   * @param next where its history goes on; null at the end
   */
  record Part(SeriesUpdate history, @Nullable Query next) {}

  private final Map<Long, Query> queries = new HashMap<>();
  private final Future<Slices> request;
  private final ChangedTimestamps changed = new ChangedTimestamps();
  private @Nullable Slices reply;

  HistoryRequest(List<Query> asked, Future<Slices> request) {
    asked.forEach(query -> queries.put(query.id(), query));
    this.request = request;
  }

  /** Waits a little for the reply. One that comes later counts as arrived at the next call. */
  void await(Duration timeout) {
    try {
      reply = request.get(timeout.toMillis(), TimeUnit.MILLISECONDS);
    } catch (TimeoutException e) {
      reply = null;
    } catch (InterruptedException e) {
      throw CancelledException.byInterrupt();
    } catch (ExecutionException e) {
      throw new ConnectException("Reading history failed: " + e.getMessage(), e);
    }
  }

  boolean hasArrived() {
    return reply != null;
  }

  /** Whether so much has changed that asking again is cheaper than remembering it all. */
  boolean hasTooManyLiveChanges() {
    return changed.count() > MAX_LIVE_CHANGES;
  }

  void cancel() {
    request.cancel(true);
  }

  void note(SeriesUpdate live) {
    if (queries.containsKey(live.series().id())) {
      changed.add(live);
    }
  }

  void forget(long series) {
    queries.remove(series);
  }

  List<Part> parts() {
    List<Part> parts = new ArrayList<>();
    for (Slice slice : reply().slices()) {
      Query query = queries.get(slice.update().series().id());
      if (query != null) {
        parts.add(new Part(changed.removeFrom(slice.update()), next(query, slice)));
      }
    }
    return parts;
  }

  Set<Long> unanswered() {
    Set<Long> ids = new HashSet<>(queries.keySet());
    reply().slices().forEach(slice -> ids.remove(slice.update().series().id()));
    return ids;
  }

  long bytes() {
    return reply().bytes() + UNCOUNTED_POINT_BYTES * points();
  }

  OptionalLong bytesPerPoint() {
    return points() == 0 ? OptionalLong.empty() : OptionalLong.of(reply().bytes() / points() + 1);
  }

  /** A cursor is followed only past an empty slice, which gives no time to go on from. */
  private @Nullable Query next(Query query, Slice slice) {
    List<Point> points = slice.update().points();
    if (slice.nextCursor() == null && points.size() < reply().limit()) {
      return null;
    }
    if (points.isEmpty()) {
      return new Query(query.id(), query.start(), slice.nextCursor());
    }
    long start = points.get(points.size() - 1).timestamp() + 1;
    return start < HistoryApi.END_OF_TIME ? new Query(query.id(), start, null) : null;
  }

  private long points() {
    return reply().slices().stream().mapToLong(slice -> slice.update().points().size()).sum();
  }

  private Slices reply() {
    return Objects.requireNonNull(reply);
  }
}
