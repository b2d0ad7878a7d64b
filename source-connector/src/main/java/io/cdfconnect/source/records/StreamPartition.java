package io.cdfconnect.source.records;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.common.api.models.RecordsApi;
import io.cdfconnect.common.api.models.StreamsApi;
import io.cdfconnect.common.api.models.StreamsApi.RecordStream;
import io.cdfconnect.common.api.models.SyncPage;
import io.cdfconnect.common.client.CdfClient;
import io.cdfconnect.common.client.RefusedException;
import io.cdfconnect.common.metrics.Counter;
import io.cdfconnect.common.model.ContainerId;
import io.cdfconnect.common.model.ModelKeys;
import io.cdfconnect.source.feed.Change;
import io.cdfconnect.source.feed.FeedContext;
import io.cdfconnect.source.feed.FeedPartition;
import io.cdfconnect.source.feed.GapCause;
import io.cdfconnect.source.feed.Page;
import io.cdfconnect.source.feed.Position;
import io.cdfconnect.source.feed.SourceKeys;
import io.cdfconnect.source.feed.Start;
import io.cdfconnect.source.properties.SyncCursors;
import io.cdfconnect.source.properties.SyncFilters;
import io.cdfconnect.source.properties.SyncPager;
import io.cdfconnect.source.properties.TypedValueReader;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.kafka.common.config.AbstractConfig;

/** Follows one stream through {@code /records/sync}. */
final class StreamPartition implements FeedPartition {
  /**
   * The pinned start, in epoch milliseconds. It stays in the position until the feed catches up.
   */
  static final String SINCE = "since";

  /** A record shows in the sync some seconds after the time that it carries. */
  private static final Duration VISIBILITY_MARGIN = Duration.ofMinutes(1);

  private final FeedContext context;
  private final CdfClient client;
  private final RecordStream stream;
  private final RecordsApi api;
  private final RecordsApi.Sync sync;
  private final SyncPager pager;
  private final TypedValueReader values;

  StreamPartition(FeedContext context, String streamId) {
    this.context = context;
    this.client = context.client();
    this.stream = new StreamsApi(client).get(streamId);
    this.api = new RecordsApi(client, stream);
    this.sync = sync(context.config(), stream);
    this.pager = new SyncPager(context, "stream " + streamId, RecordsApi.MAX_ITEMS, "");
    this.values = new TypedValueReader(client, sync.containers(), RecordMessages.shape(streamId));
    ModelKeys.requireForRecords(values.definitions());
  }

  /** What the config asks CDF for. A deleted record has no data, and must still pass the filter. */
  static RecordsApi.Sync sync(AbstractConfig config, RecordStream stream) {
    List<ContainerId> containers = ModelKeys.containers(config);
    Optional<JsonNode> filter = SourceKeys.filter(config);
    if (!stream.mutable()) {
      return new RecordsApi.Sync(containers, filter);
    }
    JsonNode noData =
        SyncFilters.and(
            containers.stream()
                .<JsonNode>map(one -> SyncFilters.of("not", SyncFilters.hasData(List.of(one))))
                .toList());
    return new RecordsApi.Sync(
        containers, filter.map(own -> SyncFilters.and(SyncFilters.keepingDeletes(own, noData))));
  }

  @Override
  public Map<String, String> name() {
    return Map.of("stream", stream.externalId());
  }

  @Override
  public String resource() {
    return stream.externalId();
  }

  /** A stream that was made anew under the same id is another stream, whatever CDF says. */
  @Override
  public String query() {
    return stream.createdTime()
        + " "
        + sync.containers().stream().map(ContainerId::toString).sorted().toList();
  }

  @Override
  public Optional<Duration> retention() {
    return stream.mutable() ? Optional.of(SyncCursors.DELETES_KEPT) : stream.retention();
  }

  @Override
  public Position pin(Start start) {
    long now = client.now();
    if (start instanceof Start.Ago ago) {
      return since(Math.max(ago.before(now), beginning()));
    }
    return since(start instanceof Start.Latest ? now : beginning());
  }

  @Override
  public Page fetch(Position after) {
    SyncPage page = read(after);
    long since = after.number(SINCE).orElse(Long.MIN_VALUE);
    List<Change> changes = new ArrayList<>(page.items().size());
    for (JsonNode item : page.items()) {
      if (RecordMessages.isDeleted(item) || isWanted(item, since)) {
        changes.add(RecordMessages.of(item, values));
      }
    }
    context.metrics().add(Counter.SKIPS, page.items().size() - changes.size());
    Position next = SyncCursors.afterOrdered(after, page);
    return new Page(changes, page.more() ? next : next.without(SINCE), !page.more(), page.bytes());
  }

  /** Unlike instances, records can be read from a time, so a lost cursor costs only repeats. */
  @Override
  public Position continueAfter(GapCause gap, Position stale) {
    long complete = stale.completeUntil() - VISIBILITY_MARGIN.toMillis();
    long unread = Math.min(complete, stale.number(SINCE).orElse(complete));
    return switch (gap) {
      // CDF might take an earlier stream's cursor for a place in the middle of this one.
      case QUERY_CHANGED -> stale.completeUntil() < beginning() ? since(beginning()) : stale;
      // Its age is about to be renewed, and would no longer tell where the cursor stands.
      case EXPIRED -> stale.with(SINCE, unread);
      case REFUSED -> since(unread);
    };
  }

  private long beginning() {
    return stream.createdTime() - VISIBILITY_MARGIN.toMillis();
  }

  private Position since(long time) {
    return Position.at(client.now()).with(SINCE, time);
  }

  /** CDF can only start a sync somewhat before a time, and returns other containers' records. */
  private boolean isWanted(JsonNode item, long since) {
    return item.required("lastUpdatedTime").asLong() >= since
        && sync.containers().stream().anyMatch(container -> !container.valuesIn(item).isEmpty());
  }

  private SyncPage read(Position from) {
    try {
      Optional<String> cursor = from.text(SyncCursors.CURSOR);
      return pager.read(
          limit ->
              cursor.isPresent()
                  ? api.syncAfter(sync, cursor.get(), limit)
                  : readSince(from.requiredNumber(SINCE), limit));
    } catch (RefusedException e) {
      // Each of these fails, saying so, if what it looks for has gone.
      new StreamsApi(client).get(stream.externalId());
      values.refresh();
      throw isCursorAtFault(from)
          ? SyncCursors.refused(GapCause.REFUSED, e)
          : SyncCursors.explain(e, from, GapCause.REFUSED);
    }
  }

  /** What CDF says of a record cursor that it no longer takes is not documented, so ask it. */
  private boolean isCursorAtFault(Position from) {
    Optional<String> cursor = from.text(SyncCursors.CURSOR);
    return cursor.isPresent()
        && isRefused(() -> api.syncAfter(sync, cursor.get(), 1))
        && !isRefused(() -> readSince(client.now(), 1));
  }

  private boolean isRefused(Supplier<SyncPage> probe) {
    try {
      pager.read(unused -> probe.get());
      return false;
    } catch (RefusedException e) {
      return true;
    }
  }

  private SyncPage readSince(long since, int limit) {
    return Start.Ago.readFrom(since, client::now, age -> api.syncSince(sync, age, limit));
  }
}
