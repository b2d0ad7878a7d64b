package io.cdfconnect.source.list;

import io.cdfconnect.common.api.ListPage;
import io.cdfconnect.common.api.TimeWindow;
import io.cdfconnect.common.client.CdfError;
import io.cdfconnect.common.client.RefusedException;
import io.cdfconnect.source.feed.Change;
import io.cdfconnect.source.feed.FeedContext;
import io.cdfconnect.source.feed.FeedPartition;
import io.cdfconnect.source.feed.Page;
import io.cdfconnect.source.feed.PageSizer;
import io.cdfconnect.source.feed.Position;
import io.cdfconnect.source.feed.Start;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Follows one listing by reading it in two kinds of pass.
 *
 * <p>The <b>sweep</b> reads from the stored position up to {@code cdf.settle.ms} before now, where
 * CDF's index can be trusted to be complete. Only the sweep moves the position, and a first load is
 * one long sweep. The <b>head</b> reads the latest seconds, so that most changes arrive sooner.
 * {@link SentVersions} keeps the two passes from sending the same version twice.
 */
final class ListPartition<T> implements FeedPartition {
  private static final Logger log = LoggerFactory.getLogger(ListPartition.class);

  /** The field of a position: all that was updated at or before this time has been emitted. */
  static final String AFTER = "updatedAfter";

  /** The index usually lags by seconds, so each head reads the end of the last one again. */
  private static final long HEAD_OVERLAP_MS = 10_000;

  /** What is known of CDF's clock may be a second behind. */
  private static final long HEAD_LEAD_MS = 2_000;

  private static final int SWEEPS_PER_SETTLE_PERIOD = 8;
  private static final int MAX_REFUSED_CURSORS = 3;

  private final Listing<T> listing;
  private final FeedContext context;
  private final long settleMs;
  private final long sentVersionBytes;
  private final ListPager<T> pager;
  private int maxSplits;
  private State state;

  /** What is known since the partition was started or last pinned. None of it is stored. */
  private final class State {
    final SentVersions sent = new SentVersions(sentVersionBytes);
    boolean clockKnown;
    @Nullable WindowScan<T> scan;
    boolean sweeping;
    long sweptUntil = TimeWindow.BEGINNING;
    long headAfter = TimeWindow.BEGINNING;
    int refusedCursors;
  }

  ListPartition(Listing<T> listing, FeedContext context, long settleMs, MemoryBudget memory) {
    this.listing = listing;
    this.context = context;
    this.settleMs = settleMs;
    this.maxSplits = listing.maxSplits();
    this.sentVersionBytes = memory.sentVersionBytes();
    this.pager =
        new ListPager<>(
            listing,
            new PageSizer(context, listing.resource(), listing.maxLimit()),
            memory.pageBytes(listing.maxSplits()));
    this.state = new State();
  }

  @Override
  public Map<String, String> name() {
    return listing.name();
  }

  @Override
  public String resource() {
    return listing.resource();
  }

  @Override
  public String topicPart() {
    return listing.topicPart();
  }

  @Override
  public Position pin(Start start) {
    close();
    state = new State();
    long from = 0;
    if (!(start instanceof Start.Earliest)) {
      long now = listing.askTime();
      from = Math.max(0, start instanceof Start.Ago ago ? ago.before(now) : now);
    }
    return position(from - 1, from - 1);
  }

  @Override
  public Page fetch(Position from) {
    WindowScan<T> scan = state.scan != null ? state.scan : nextPass(from);
    state.scan = scan;
    if (scan == null) {
      return new Page(List.of(), from, true, 0);
    }
    try {
      return state.sweeping ? sweep(scan, from) : head(scan, from);
    } catch (RefusedException e) {
      recover(scan, e);
      close();
      state.sweeping = false;
      return new Page(List.of(), from, false, 0);
    }
  }

  @Override
  public String progress() {
    return state.scan == null ? "" : state.scan.progress();
  }

  @Override
  public void close() {
    if (state.scan != null) {
      state.scan.close();
      state.scan = null;
    }
  }

  /** Prepares to read again from the position after a refusal, or throws it if that cannot help. */
  private void recover(WindowScan<T> scan, RefusedException refusal) {
    CdfError error = refusal.error();
    // A list cursor has no promised lifetime, and may have waited long for Kafka or for CDF.
    boolean cursorRefused = error.message().toLowerCase(Locale.ROOT).contains("cursor");
    if (cursorRefused && ++state.refusedCursors <= MAX_REFUSED_CURSORS) {
      log.warn("Reading {} again from its position, which may repeat items: {}", resource(), error);
    } else if (scan.isDivided() && error.status() == 400) {
      // CDF's API document allows a sort with a partition, but Cognite's Python SDK refuses it.
      log.warn(
          "CDF refused to list {} in partitions, so it is read without them, which is slower: {}",
          resource(),
          error);
      maxSplits = 1;
    } else {
      throw refusal;
    }
  }

  /** A sweep if one is due and the last pass was not one; else a head, if there is room for one. */
  private @Nullable WindowScan<T> nextPass(Position from) {
    // Until CDF has answered, the client has only the worker's clock.
    long now = state.clockKnown ? context.client().now() : listing.askTime();
    state.clockKnown = true;
    long after = from.requiredNumber(AFTER);
    long settled = now - settleMs - 1;
    long sweepEvery = settleMs / SWEEPS_PER_SETTLE_PERIOD;
    state.sweeping = !state.sweeping && settled > after && settled - state.sweptUntil > sweepEvery;
    if (state.sweeping) {
      return scan(after, settled);
    }
    // What is older than this, the next sweep is due to read anyway.
    long headAfter = Math.max(after, Math.max(state.headAfter, settled - sweepEvery));
    state.headAfter = now - HEAD_OVERLAP_MS;
    if (state.sent.full() || headAfter >= now + HEAD_LEAD_MS) {
      // Without a call of its own, the next round would not hear if CDF's clock had been set.
      state.clockKnown = false;
      return null;
    }
    return scan(headAfter, now + HEAD_LEAD_MS);
  }

  private WindowScan<T> scan(long after, long until) {
    return new WindowScan<>(
        listing, pager, context.executor(), new TimeWindow(after, until), maxSplits);
  }

  private Page sweep(WindowScan<T> scan, Position from) {
    ListPage<ListedItem> page = scan.next();
    List<Change> changes = changes(page, state.sent::admitFromSweep);
    // The position stays with the newest item that CDF has shown. If the whole index stands still
    // for longer than the settle period, what it then catches up with is still ahead.
    long after = Math.min(scan.newest(), scan.completeUntil());
    Position next = position(after, Math.max(scan.completeUntil(), state.sweptUntil));
    if (scan.done() || after > from.requiredNumber(AFTER)) {
      state.refusedCursors = 0;
    }
    if (scan.done()) {
      state.sweptUntil = scan.completeUntil();
      state.sent.forgetUntil(state.sweptUntil);
      close();
    }
    return new Page(changes, next, false, changes.isEmpty() ? 0 : page.bytes());
  }

  private Page head(WindowScan<T> scan, Position from) {
    ListPage<ListedItem> page = scan.next();
    List<Change> changes = changes(page, state.sent::admitFromHead);
    boolean finished = scan.done() || state.sent.full();
    if (finished) {
      close();
    }
    return new Page(changes, from, finished, changes.isEmpty() ? 0 : page.bytes());
  }

  private static List<Change> changes(ListPage<ListedItem> page, Predicate<ListedItem> admitted) {
    return page.items().stream().filter(admitted).map(ListedItem::change).toList();
  }

  private static Position position(long after, long completeUntil) {
    return Position.at(Math.max(0, completeUntil)).with(AFTER, after);
  }
}
