package io.cdfconnect.source.list;

import io.cdfconnect.common.api.ListPage;
import io.cdfconnect.common.api.TimeWindow;
import io.cdfconnect.common.client.CancelledException;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.Future;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One pass over the items of a window. A small window is read by one chain of requests, and a large
 * one by several side by side, each at most one page ahead of the caller.
 */
final class WindowScan implements AutoCloseable {
  private static final Logger log = LoggerFactory.getLogger(WindowScan.class);

  /** A window with fewer items is not worth counting or splitting. */
  private static final int SMALL_WINDOW = 1000;

  /** Keeps the strands' part-filled last pages a small share of all requests. */
  private static final int ITEMS_PER_STRAND = 4000;

  /**
   * A strand with a request under way.
   *
   * @param reached the time of the last item that it has handed over
   */
  private record Reading(Strand strand, long reached) {}

  private final Listing listing;
  private final Pager pager;
  private final TimeWindow window;
  private final CompletionService<ListPage<Entry>> replies;
  private final IdentityHashMap<Future<ListPage<Entry>>, Reading> underWay =
      new IdentityHashMap<>();
  private boolean opened;
  private boolean sorted;
  private OptionalLong total = OptionalLong.empty();
  private long itemsRead;
  private long newest;

  WindowScan(Listing listing, Pager pager, Executor executor, TimeWindow window) {
    this.listing = listing;
    this.pager = pager;
    this.window = window;
    this.replies = new ExecutorCompletionService<>(executor);
    this.sorted = listing.sorted();
    this.newest = window.after();
  }

  /** The next page of any strand. It may be empty. */
  ListPage<Entry> next() {
    if (!opened) {
      opened = true;
      return open();
    }
    try {
      Future<ListPage<Entry>> reply = replies.take();
      ListPage<Entry> page = reply.get();
      return handOver(Objects.requireNonNull(underWay.remove(reply)), page);
    } catch (InterruptedException e) {
      throw CancelledException.byInterrupt();
    } catch (ExecutionException e) {
      throw Calls.unwrap(e);
    }
  }

  boolean done() {
    return opened && underWay.isEmpty();
  }

  /** The time up to which all of the window has been handed over. */
  long completeUntil() {
    if (done()) {
      return window.until();
    }
    // Any number of items may share the millisecond that a strand has reached.
    long slowest = underWay.values().stream().mapToLong(Reading::reached).min().orElse(0);
    return sorted ? Math.max(window.after(), slowest - 1) : window.after();
  }

  /** The time of the newest item handed over, else the window's lower bound. */
  long newest() {
    return newest;
  }

  String progress() {
    return total.isPresent()
        ? "read %,d of about %,d items".formatted(itemsRead, total.getAsLong())
        : "read %,d items".formatted(itemsRead);
  }

  @Override
  public void close() {
    underWay.keySet().forEach(reply -> reply.cancel(true));
  }

  /** Reads on until the window shows its size, since CDF may give short pages of a small one. */
  private ListPage<Entry> open() {
    Strand whole = Strand.whole(window);
    List<Entry> entries = new ArrayList<>();
    long bytes = 0;
    String cursor = null;
    do {
      ListPage<Entry> page = cursor == null ? pager.sample(whole) : pager.read(whole.at(cursor));
      entries.addAll(page.items());
      bytes += page.bytes();
      cursor = page.nextCursor();
    } while (cursor != null && entries.size() < SMALL_WINDOW && bytes < pager.pageBytes());

    List<Strand> strands = cursor == null ? List.of() : split();
    if (strands.isEmpty()) {
      return handOver(new Reading(whole, window.after()), new ListPage<>(entries, cursor, bytes));
    }
    // The strands will list these entries again.
    strands.forEach(strand -> request(new Reading(strand, window.after())));
    return new ListPage<>(List.of(), null, 0);
  }

  /** None when one strand will do. */
  private List<Strand> split() {
    total = listing.count(window);
    long useful = total.orElse(Long.MAX_VALUE) / ITEMS_PER_STRAND;
    int strands = (int) Math.min(listing.maxStrands(), useful);
    return strands > 1 ? listing.split(window, strands) : List.of();
  }

  private ListPage<Entry> handOver(Reading from, ListPage<Entry> page) {
    long reached = from.reached();
    for (Entry entry : page.items()) {
      if (sorted && entry.updated() < reached) {
        sorted = false;
        log.warn(
            "CDF listed {} out of order; the position waits for the end of this window",
            listing.resource());
      }
      reached = entry.updated();
      newest = Math.max(newest, reached);
    }
    itemsRead += page.items().size();
    String cursor = page.nextCursor();
    if (cursor != null) {
      request(new Reading(from.strand().at(cursor), reached));
    }
    return page;
  }

  private void request(Reading reading) {
    underWay.put(replies.submit(() -> pager.read(reading.strand())), reading);
  }
}
