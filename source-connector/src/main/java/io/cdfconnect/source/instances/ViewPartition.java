package io.cdfconnect.source.instances;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.common.api.models.InstancesApi;
import io.cdfconnect.common.api.models.SyncPage;
import io.cdfconnect.common.client.CdfClient;
import io.cdfconnect.common.client.RefusedException;
import io.cdfconnect.common.model.ViewId;
import io.cdfconnect.source.feed.Change;
import io.cdfconnect.source.feed.FeedContext;
import io.cdfconnect.source.feed.FeedPartition;
import io.cdfconnect.source.feed.GapCause;
import io.cdfconnect.source.feed.Page;
import io.cdfconnect.source.feed.PageSizer;
import io.cdfconnect.source.feed.Position;
import io.cdfconnect.source.feed.Start;
import io.cdfconnect.source.properties.SyncCursors;
import io.cdfconnect.source.properties.SyncPager;
import io.cdfconnect.source.properties.TypedValueReader;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Follows one view through {@code /models/instances/sync}. */
final class ViewPartition implements FeedPartition {
  static final String BACKFILLING = "backfilling";
  static final String NEWEST_SENT = "newestSent";
  static final String ACCEPT_EXPIRED = "acceptExpired";

  private static final Logger log = LoggerFactory.getLogger(ViewPartition.class);

  private static final int TIMEOUTS_BEFORE_TWO_PHASES = 3;
  private static final String TIMEOUT_ADVICE =
      "If this lasts, set cdf.sync.mode=twoPhase, and name the instances' spaces in cdf.spaces.";

  // All of a project's syncs share one small budget, so an idle view is asked less often.
  private static final int EMPTY_PAGES_PER_STEP = 5;
  private static final int MAX_IDLE_INTERVALS = 10;
  private static final Duration MAX_IDLE_REST = Duration.ofSeconds(30);

  private final CdfClient client;
  private final InstancesApi api;
  private final InstancesConfig config;
  private final ViewId view;
  private final SyncPager pager;
  private final TypedValueReader values;
  private boolean mayChangeMode;
  private long emptyPages;

  ViewPartition(FeedContext context, InstancesConfig config, ViewId view) {
    this.client = context.client();
    this.api = new InstancesApi(client);
    this.config = config;
    this.view = view;
    this.pager = new SyncPager(context, "view " + view, InstancesApi.MAX_ITEMS, TIMEOUT_ADVICE);
    this.mayChangeMode = !config.isModeSet();
    this.values = new TypedValueReader(client, List.of(view), InstanceMessages.shape(view));
    config.requireReadable(values.definitions().get(0));
  }

  /** The version is left to the query, so that a new one is a gap and not a silent new start. */
  @Override
  public Map<String, String> name() {
    return Map.of(
        "view", view.space() + ":" + view.externalId(), "instanceType", config.type().cdfName());
  }

  @Override
  public String resource() {
    return view.toString();
  }

  @Override
  public String topicPart() {
    return view.externalId();
  }

  @Override
  public String query() {
    return view.version() + " " + config.spaces();
  }

  @Override
  public Optional<Duration> retention() {
    return Optional.of(SyncCursors.DELETES_KEPT);
  }

  @Override
  public Duration pollInterval(Duration configured) {
    Duration idle =
        configured.multipliedBy(
            Math.min(MAX_IDLE_INTERVALS, 1 + emptyPages / EMPTY_PAGES_PER_STEP));
    return Collections.max(List.of(configured, Collections.min(List.of(idle, MAX_IDLE_REST))));
  }

  /** A configured noBackfill is not applied here, because it would move the pinned start. */
  @Override
  public Optional<Position> restartIfUnread(Position stored) {
    return isUnread(stored) ? Optional.of(inMode(stored, fullReadMode())) : Optional.empty();
  }

  @Override
  public Position pin(Start start) {
    if (start instanceof Start.Earliest && config.mode() != SyncMode.NO_BACKFILL) {
      return begin(config.mode());
    }
    // Only a cursor can hold on to "now". Without a backfill, the first page is empty.
    Position now = begin(SyncMode.NO_BACKFILL);
    try {
      return SyncCursors.after(now, pager.read(sync(now)));
    } catch (RefusedException e) {
      throw explained(e, now);
    }
  }

  @Override
  public Page fetch(Position after) {
    try {
      boolean first = isUnread(after) && SyncMode.of(after) == SyncMode.ONE_PHASE;
      return first && mayChangeMode ? readFirstPage(after) : read(after);
    } catch (RefusedException e) {
      throw explained(e, after);
    }
  }

  /** In a large project, a one-phase sync can time out however small its page is. */
  private Page readFirstPage(Position start) {
    try {
      return convert(start, pager.read(sync(start), TIMEOUTS_BEFORE_TWO_PHASES));
    } catch (RefusedException e) {
      if (!PageSizer.isTimeout(e)) {
        throw e;
      }
      log.warn(
          "The first sync of view {} keeps timing out, so it changes to two phases. To avoid the wait, set cdf.sync.mode=twoPhase and cdf.spaces. {}",
          view,
          e.error());
    }
    try {
      return read(inMode(start, SyncMode.TWO_PHASE));
    } catch (RefusedException e) {
      log.warn(
          "CDF refused to sync view {} in two phases, so it stays in one: {}", view, e.error());
      mayChangeMode = false;
      return read(start);
    }
  }

  private Page read(Position after) {
    return convert(after, pager.read(sync(after)));
  }

  private Page convert(Position after, SyncPage page) {
    emptyPages = page.items().isEmpty() ? emptyPages + 1 : 0;
    long newestSent = after.number(NEWEST_SENT).orElse(0L);
    List<JsonNode> items =
        DeleteOrdering.order(
            page.items(), newestSent, ids -> api.existing(config.type(), view, ids));
    List<Change> changes = items.stream().map(item -> InstanceMessages.of(item, values)).toList();
    Position from =
        after.with(NEWEST_SENT, Math.max(newestSent, DeleteOrdering.newestLive(page.items())));
    if (from.flag(BACKFILLING)) {
      // The first short page only ends the backfill: the changes made during it are still to come.
      Position next = SyncCursors.after(from, page);
      return new Page(changes, page.more() ? next : next.without(BACKFILLING), false, page.bytes());
    }
    Position next = SyncCursors.afterOrdered(from, page);
    return new Page(
        changes, page.more() ? next : next.without(ACCEPT_EXPIRED), !page.more(), page.bytes());
  }

  @Override
  public Position continueAfter(GapCause gap, Position stale) {
    return gap == GapCause.EXPIRED
        ? stale.with(ACCEPT_EXPIRED, true)
        : FeedPartition.super.continueAfter(gap, stale);
  }

  @Override
  public Position resync(Position stale) {
    return begin(fullReadMode());
  }

  private SyncMode fullReadMode() {
    return config.mode() == SyncMode.TWO_PHASE ? SyncMode.TWO_PHASE : SyncMode.ONE_PHASE;
  }

  private Position begin(SyncMode mode) {
    return inMode(Position.at(client.now()), mode);
  }

  private static Position inMode(Position start, SyncMode mode) {
    Position next = start.with(SyncMode.FIELD, mode.cdfName());
    return mode == SyncMode.TWO_PHASE ? next.with(BACKFILLING, true) : next.without(BACKFILLING);
  }

  private static boolean isUnread(Position position) {
    return position.text(SyncCursors.CURSOR).isEmpty()
        && SyncMode.of(position) != SyncMode.NO_BACKFILL;
  }

  /** Returns the call that reads a page of a given size from the position. */
  private IntFunction<SyncPage> sync(Position from) {
    InstancesApi.Sync sync = config.sync(view, SyncMode.of(from), from.flag(BACKFILLING));
    String cursor = from.text(SyncCursors.CURSOR).orElse(null);
    return limit -> api.sync(sync, cursor, limit, from.flag(ACCEPT_EXPIRED));
  }

  private RuntimeException explained(RefusedException refusal, Position from) {
    // This fails, saying so, if the view has gone.
    values.refresh();
    return SyncCursors.explain(
        refusal, from, from.flag(ACCEPT_EXPIRED) ? GapCause.REFUSED : GapCause.EXPIRED);
  }
}
