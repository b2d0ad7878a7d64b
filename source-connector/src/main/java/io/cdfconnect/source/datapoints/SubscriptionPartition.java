package io.cdfconnect.source.datapoints;

import io.cdfconnect.common.api.timeseries.HistoryApi;
import io.cdfconnect.common.api.timeseries.SeriesUpdate;
import io.cdfconnect.common.api.timeseries.SeriesUpdate.Series;
import io.cdfconnect.common.api.timeseries.SubscriptionPage;
import io.cdfconnect.common.api.timeseries.SubscriptionsApi;
import io.cdfconnect.common.api.timeseries.SubscriptionsApi.Read;
import io.cdfconnect.common.client.CdfClient;
import io.cdfconnect.common.client.FatalException;
import io.cdfconnect.common.client.RefusedException;
import io.cdfconnect.common.metrics.Counter;
import io.cdfconnect.common.text.Once;
import io.cdfconnect.common.text.Text;
import io.cdfconnect.source.feed.FeedContext;
import io.cdfconnect.source.feed.FeedPartition;
import io.cdfconnect.source.feed.GapCause;
import io.cdfconnect.source.feed.GapException;
import io.cdfconnect.source.feed.Page;
import io.cdfconnect.source.feed.PageSizer;
import io.cdfconnect.source.feed.Position;
import io.cdfconnect.source.feed.Start;
import io.cdfconnect.source.feed.StoredPositions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Long-polls one partition of a subscription. While a {@link Backfill} is configured, one instance
 * reads all the partitions together.
 */
final class SubscriptionPartition implements FeedPartition {
  private static final Logger log = LoggerFactory.getLogger(SubscriptionPartition.class);

  /** Shared by a task's readers, each of which may hold a page while the queue is full. */
  private static final int POINTS_PER_TASK = 40_000;

  private static final int FEWEST_POINTS = 1000;

  private final SubscriptionManager subscription;
  private final DatapointsConfig config;
  private final FeedContext context;
  private final CdfClient client;
  private final SubscriptionCursors cursors;
  private final PageSizer pageSizer;
  private final int waitSeconds;
  private final Once unknownTypes = new Once();
  private boolean reconcileed;
  private @Nullable Backfill backfill;

  SubscriptionPartition(
      SubscriptionManager subscription,
      List<Integer> partitions,
      int readersInTask,
      DatapointsConfig config,
      FeedContext context) {
    this.subscription = subscription;
    this.config = config;
    this.context = context;
    client = context.client();
    cursors = new SubscriptionCursors(config.subscription(), partitions);
    pageSizer =
        new PageSizer(
            context,
            config.subscription(),
            Math.max(FEWEST_POINTS, POINTS_PER_TASK / readersInTask));
    // With too few places for all, a long poll would keep the other partitions waiting.
    waitSeconds =
        client.concurrency(SubscriptionsApi.BUDGET) < readersInTask ? 0 : config.waitSeconds();
    reconcileed = !partitions.contains(0);
  }

  @Override
  public Map<String, String> name() {
    return cursors.name();
  }

  @Override
  public String resource() {
    return config.subscription();
  }

  @Override
  public Optional<Duration> retention() {
    return Optional.of(SubscriptionsApi.RETENTION);
  }

  /** A backfill sets the pace itself, by waiting for its history before each live read. */
  @Override
  public Duration pollInterval(Duration configured) {
    return backfill != null && backfill.busy() ? Duration.ZERO : configured;
  }

  @Override
  public Optional<Position> resume(StoredPositions stored) {
    return cursors.resume(stored);
  }

  @Override
  public Position pin(Start start) {
    reconcileOnce();
    long created = subscription.createdTime();
    long now = client.now();
    Position position;
    if (start instanceof Start.Latest) {
      position = cursors.advance(Position.at(now), readNow().cursors(), true, created, now);
    } else {
      long since = start instanceof Start.Ago ago ? ago.before(now) : created;
      position = SubscriptionCursors.since(Position.at(now), since, created, now);
    }
    return withBackfill(position);
  }

  @Override
  public Page fetch(Position after) {
    reconcileOnce();
    long created = subscription.createdTime();
    checkSameSubscription(after);
    Position position = withBackfill(after);
    if (backfill == null && config.backfillFrom().isPresent()) {
      backfill = new Backfill(position, subscription.api(), context);
    }
    Backfill history = backfill;
    if (history != null) {
      history.awaitHistory();
    }
    SubscriptionPage live = poll(position, history != null && history.busy() ? 0 : waitSeconds);
    subscription.members().note(live);
    List<SeriesUpdate> updates = new ArrayList<>(live.updates());
    updates.removeIf(this::isOfUnknownType);
    long bytes = live.bytes();
    if (history != null) {
      if (config.deletesPointsOfDeletedSeries()) {
        DeletedSeries.apply(live, new HistoryApi(client), history, updates);
      }
      bytes += history.follow(live, updates);
      position = history.storeIn(position);
    }
    Position next =
        cursors.advance(position, live.cursors(), !live.hasNext(), created, client.now());
    return new Page(config.format().changes(updates), next, !live.hasNext(), bytes);
  }

  /**
   * An old cursor still works. In place of a refused one its time says where to go on, unless the
   * subscription is a new one, of which nothing has been read for certain.
   */
  @Override
  public Position continueAfter(GapCause gap, Position stale) {
    close();
    return switch (gap) {
      case QUERY_CHANGED -> stale;
      case EXPIRED -> SubscriptionCursors.afterExpiry(stale, client.now());
      case REFUSED ->
          from(stale, isSameSubscription(stale) ? SubscriptionCursors.readUpTo(stale) : 0);
    };
  }

  /** History is read again from the time that was pinned, which an age would move past the gap. */
  @Override
  public Position resync(Position stale) {
    close();
    return BackfillProgress.again(from(stale, 0));
  }

  @Override
  public String progress() {
    return backfill == null ? "" : backfill.progress();
  }

  @Override
  public void close() {
    if (backfill != null) {
      backfill.close();
      backfill = null;
    }
  }

  private Position from(Position stale, long time) {
    return SubscriptionCursors.since(stale, time, subscription.createdTime(), client.now());
  }

  private Position withBackfill(Position position) {
    return config
        .backfillFrom()
        .map(from -> BackfillProgress.started(position, from, client.now()))
        .orElseGet(() -> BackfillProgress.strip(position));
  }

  /** Not before the stored position has been accepted: a changed filter may yet fail the task. */
  private void reconcileOnce() {
    if (!reconcileed) {
      subscription.reconcile();
      reconcileed = true;
    }
  }

  private boolean isSameSubscription(Position position) {
    return SubscriptionCursors.created(position)
        .map(then -> then == subscription.createdTime())
        .orElse(true);
  }

  private void checkSameSubscription(Position position) {
    if (!isSameSubscription(position)) {
      throw new GapException(GapCause.REFUSED, "the subscription was deleted and created anew");
    }
  }

  private SubscriptionPage poll(Position position, int wait) {
    try {
      return pageSizer.read(limit -> read(position, wait, limit));
    } catch (RefusedException refusal) {
      throw explained(refusal, position);
    }
  }

  private SubscriptionPage read(Position position, int wait, int limit) {
    Function<Optional<String>, SubscriptionPage> call =
        age ->
            subscription
                .api()
                .read(new Read(cursors.partitions(), cursors.in(position), age, wait), limit);
    return cursors
        .start(position, client.now())
        .map(time -> Start.Ago.readFrom(time, client::now, age -> call.apply(Optional.of(age))))
        .orElseGet(() -> call.apply(Optional.empty()));
  }

  /** What CDF says of a missing subscription or a bad cursor is not documented, so ask it. */
  private RuntimeException explained(RefusedException refusal, Position position) {
    subscription.recheck();
    checkSameSubscription(position);
    if (cursors.in(position).isEmpty()) {
      return refusal;
    }
    readNow();
    return new GapException(GapCause.REFUSED, "CDF refused the cursor with " + refusal.error());
  }

  private SubscriptionPage readNow() {
    Read read = new Read(cursors.partitions(), Map.of(), Optional.of("now"), 0);
    return pageSizer.read(limit -> subscription.api().read(read, limit));
  }

  private boolean isOfUnknownType(SeriesUpdate update) {
    Series series = update.series();
    if (series.isString() || series.type().equals(Series.NUMERIC)) {
      return false;
    }
    String what =
        "The series %s has the type %s, whose datapoints this connector cannot read."
            .formatted(Text.quote(series.name()), Text.quote(series.type()));
    if (!config.skipsUnknownTypes()) {
      throw new FatalException(
          what + " Set " + DatapointsConfig.ON_UNKNOWN_TYPE + "=skip to go on without them.");
    }
    context.metrics().add(Counter.SKIPS, update.points().size() + (long) update.deletes().size());
    if (unknownTypes.first(series.name())) {
      log.warn("{} They are skipped.", what);
    }
    return true;
  }
}
