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
import io.cdfconnect.source.properties.TypedValueReader;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Follows one view through {@code /models/instances/sync}. */
final class ViewPartition implements FeedPartition {
  static final String BACKFILLING = "backfilling";
  static final String NEWEST_SENT = "newestSent";
  static final String ACCEPT_EXPIRED = "acceptExpired";

  private final CdfClient client;
  private final InstancesApi api;
  private final InstancesConfig config;
  private final ViewId view;
  private final PageSizer pageSizer;
  private final TypedValueReader values;

  ViewPartition(FeedContext context, InstancesConfig config, ViewId view) {
    this.client = context.client();
    this.api = new InstancesApi(client);
    this.config = config;
    this.view = view;
    this.pageSizer = new PageSizer(context, "view " + view, InstancesApi.MAX_ITEMS);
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
  public Position pin(Start start) {
    if (start instanceof Start.Earliest && config.mode() != SyncMode.NO_BACKFILL) {
      return begin(config.mode());
    }
    // Only a cursor can hold on to "now". Without a backfill, the first page is empty.
    Position now = begin(SyncMode.NO_BACKFILL);
    return SyncCursors.after(now, sync(now));
  }

  @Override
  public Page fetch(Position after) {
    SyncPage page = sync(after);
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
    return begin(config.mode() == SyncMode.TWO_PHASE ? SyncMode.TWO_PHASE : SyncMode.ONE_PHASE);
  }

  private Position begin(SyncMode mode) {
    Position start = Position.at(client.now()).with(SyncMode.FIELD, mode.cdfName());
    return mode == SyncMode.TWO_PHASE ? start.with(BACKFILLING, true) : start;
  }

  private SyncPage sync(Position from) {
    InstancesApi.Sync sync = config.sync(view, SyncMode.of(from));
    String cursor = from.text(SyncCursors.CURSOR).orElse(null);
    boolean acceptExpired = from.flag(ACCEPT_EXPIRED);
    try {
      return pageSizer.read(limit -> api.sync(sync, cursor, limit, acceptExpired));
    } catch (RefusedException e) {
      // This fails, saying so, if the view has gone.
      values.refresh();
      throw SyncCursors.explain(e, from, acceptExpired ? GapCause.REFUSED : GapCause.EXPIRED);
    }
  }
}
