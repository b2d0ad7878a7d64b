package io.cdfconnect.source.list;

import io.cdfconnect.common.api.ListPage;
import io.cdfconnect.common.api.TimeWindow;
import io.cdfconnect.common.client.RefusedException;
import io.cdfconnect.source.feed.Change;
import io.cdfconnect.source.feed.FeedContext;
import io.cdfconnect.source.feed.FeedPartition;
import io.cdfconnect.source.feed.Page;
import io.cdfconnect.source.feed.PageSize;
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
 * Follows one listing in rounds of two passes.
 *
 * <p>The <b>sweep</b> reads from the stored position up to the settle period before now, where
 * CDF's index can be trusted. It alone makes the feed complete, and it alone moves the position. A
 * first load is just a long sweep. The <b>head</b> reads the latest seconds, only so that most
 * changes arrive sooner; {@link Emitted} keeps the two from repeating each other.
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
  private final long emittedBytes;
  private final Pager<T> pager;
  private Run run;

  /** What is known since the partition was started or last pinned. None of it is stored. */
  private final class Run {
    final Emitted emitted = new Emitted(emittedBytes);
    boolean clockKnown;
    @Nullable WindowScan<T> scan;
    boolean sweeping;
    long sweptUntil = TimeWindow.BEGINNING;
    long headAfter = TimeWindow.BEGINNING;
    int refusedCursors;
  }

  ListPartition(Listing<T> listing, FeedContext context, long settleMs, MemoryShare memory) {
    this.listing = listing;
    this.context = context;
    this.settleMs = settleMs;
    this.emittedBytes = memory.emittedBytes();
    this.pager =
        new Pager<>(
            listing,
            new PageSize(context, listing.resource(), listing.maxLimit()),
            memory.pageBytes(listing.maxStrands()));
    this.run = new Run();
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
    run = new Run();
    long from = 0;
    if (!(start instanceof Start.Earliest)) {
      long now = listing.askTime();
      from = Math.max(0, start instanceof Start.Ago ago ? ago.before(now) : now);
    }
    return position(from - 1, from - 1);
  }

  @Override
  public Page fetch(Position from) {
    WindowScan<T> scan = run.scan != null ? run.scan : nextPass(from);
    run.scan = scan;
    if (scan == null) {
      return new Page(List.of(), from, true, 0);
    }
    try {
      return run.sweeping ? sweep(scan, from) : head(scan, from);
    } catch (RefusedException e) {
      // A list cursor has no promised lifetime, and may have waited long for Kafka or for CDF.
      boolean cursorRefused = e.error().message().toLowerCase(Locale.ROOT).contains("cursor");
      if (!cursorRefused || ++run.refusedCursors > MAX_REFUSED_CURSORS) {
        throw e;
      }
      log.warn(
          "Reading {} again from its position, which may repeat items: {}", resource(), e.error());
      close();
      run.sweeping = false;
      return new Page(List.of(), from, false, 0);
    }
  }

  @Override
  public String progress() {
    return run.scan == null ? "" : run.scan.progress();
  }

  @Override
  public void close() {
    if (run.scan != null) {
      run.scan.close();
      run.scan = null;
    }
  }

  /** A sweep if one is due and the last pass was not one; else a head, if there is room for one. */
  private @Nullable WindowScan<T> nextPass(Position from) {
    // Until CDF has answered, the client has only the worker's clock.
    long now = run.clockKnown ? context.client().now() : listing.askTime();
    run.clockKnown = true;
    long after = from.requiredNumber(AFTER);
    long settled = now - settleMs - 1;
    long sweepEvery = settleMs / SWEEPS_PER_SETTLE_PERIOD;
    run.sweeping = !run.sweeping && settled > after && settled - run.sweptUntil > sweepEvery;
    if (run.sweeping) {
      return scan(after, settled);
    }
    // What is older than this, the next sweep is due to read anyway.
    long headAfter = Math.max(after, Math.max(run.headAfter, settled - sweepEvery));
    run.headAfter = now - HEAD_OVERLAP_MS;
    if (run.emitted.full() || headAfter >= now + HEAD_LEAD_MS) {
      // Without a call of its own, the next round would not hear if CDF's clock had been set.
      run.clockKnown = false;
      return null;
    }
    return scan(headAfter, now + HEAD_LEAD_MS);
  }

  private WindowScan<T> scan(long after, long until) {
    return new WindowScan<>(listing, pager, context.executor(), new TimeWindow(after, until));
  }

  private Page sweep(WindowScan<T> scan, Position from) {
    ListPage<Entry> page = scan.next();
    List<Change> changes = changes(page, run.emitted::admitFromSweep);
    // The position stays with the newest item that CDF has shown. If the whole index stands still
    // for longer than the settle period, what it then catches up with is still ahead.
    long after = Math.min(scan.newest(), scan.completeUntil());
    Position next = position(after, Math.max(scan.completeUntil(), run.sweptUntil));
    if (scan.done() || after > from.requiredNumber(AFTER)) {
      run.refusedCursors = 0;
    }
    if (scan.done()) {
      run.sweptUntil = scan.completeUntil();
      run.emitted.forgetUntil(run.sweptUntil);
      close();
    }
    return new Page(changes, next, false, changes.isEmpty() ? 0 : page.bytes());
  }

  private Page head(WindowScan<T> scan, Position from) {
    ListPage<Entry> page = scan.next();
    List<Change> changes = changes(page, run.emitted::admitFromHead);
    boolean finished = scan.done() || run.emitted.full();
    if (finished) {
      close();
    }
    return new Page(changes, from, finished, changes.isEmpty() ? 0 : page.bytes());
  }

  private static List<Change> changes(ListPage<Entry> page, Predicate<Entry> admitted) {
    return page.items().stream().filter(admitted).map(Entry::change).toList();
  }

  private static Position position(long after, long completeUntil) {
    return Position.at(Math.max(0, completeUntil)).with(AFTER, after);
  }
}
