package io.cdfconnect.source.list;

import io.cdfconnect.common.api.ListPage;
import io.cdfconnect.common.api.TimeWindow;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.ExecutorService;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads every item of one time window. A small window is read page by page, and a large one is
 * divided into splits that are read in parallel.
 */
final class WindowScan<T> implements AutoCloseable {
  private static final Logger log = LoggerFactory.getLogger(WindowScan.class);

  /** A window with fewer items is not worth counting or splitting. */
  private static final int SMALL_WINDOW = 1000;

  /** Keeps the splits' part-filled last pages a small share of all requests. */
  private static final int ITEMS_PER_SPLIT = 4000;

  private final Listing<T> listing;
  private final ListPager<T> pager;
  private final TimeWindow window;
  private final int maxSplits;
  private final SplitPrefetcher<T> prefetcher;

  /** For each split that has more, the time of the last item that it has handed over. */
  private final Map<Integer, Long> reached = new HashMap<>();

  private boolean opened;
  private boolean divided;
  private boolean sorted;
  private OptionalLong total = OptionalLong.empty();
  private long itemsRead;
  private long newest;

  WindowScan(
      Listing<T> listing,
      ListPager<T> pager,
      ExecutorService executor,
      TimeWindow window,
      int maxSplits) {
    this.maxSplits = maxSplits;
    this.listing = listing;
    this.pager = pager;
    this.window = window;
    this.prefetcher = new SplitPrefetcher<>(listing, pager, executor);
    this.sorted = listing.sorted();
    this.newest = window.after();
  }

  /** The next page of any split. It may be empty. */
  ListPage<ListedItem> next() {
    if (!opened) {
      opened = true;
      return open();
    }
    SplitPrefetcher.FetchedPage next = prefetcher.take();
    return handOver(next.split(), ParallelCalls.await(next.page()));
  }

  /** Whether the window is being read in several splits. */
  boolean isDivided() {
    return divided;
  }

  boolean done() {
    return opened && reached.isEmpty();
  }

  /** The time up to which all of the window has been handed over. */
  long completeUntil() {
    if (done()) {
      return window.until();
    }
    // Any number of items may share the millisecond that a split has reached.
    long slowest = reached.values().stream().min(Long::compare).orElse(window.after());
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
    prefetcher.close();
  }

  /** Reads on until the window shows its size, since CDF may give short pages of a small one. */
  private ListPage<ListedItem> open() {
    ListSplit whole = ListSplit.whole(window);
    List<T> items = new ArrayList<>();
    long bytes = 0;
    String cursor = null;
    do {
      ListPage<T> page = cursor == null ? pager.sample(whole) : pager.read(whole.at(cursor));
      items.addAll(page.items());
      bytes += page.bytes();
      cursor = page.nextCursor();
    } while (cursor != null && items.size() < SMALL_WINDOW && bytes < pager.pageBytes());

    List<ListSplit> parts = cursor == null ? List.of() : split();
    if (!parts.isEmpty()) {
      // The parts will list these items again.
      divided = true;
      follow(parts);
      return new ListPage<>(List.of(), null, 0);
    }
    if (cursor != null) {
      follow(List.of(whole.at(cursor)));
    }
    return handOver(0, new ListPage<>(listing.convert(items), cursor, bytes));
  }

  private void follow(List<ListSplit> splits) {
    for (int split = 0; split < splits.size(); split++) {
      reached.put(split, window.after());
    }
    prefetcher.start(splits);
  }

  /** Divides the window, or returns no splits if it is too small for that to help. */
  private List<ListSplit> split() {
    total = listing.count(window);
    long useful = total.orElse(Long.MAX_VALUE) / ITEMS_PER_SPLIT;
    int splits = (int) Math.min(maxSplits, useful);
    return splits > 1 ? listing.split(window, splits) : List.of();
  }

  private ListPage<ListedItem> handOver(int split, ListPage<ListedItem> page) {
    long last = reached.getOrDefault(split, window.after());
    for (ListedItem item : page.items()) {
      if (sorted && item.updated() < last) {
        sorted = false;
        log.warn(
            "CDF listed {} out of order; the position waits for the end of this window",
            listing.resource());
      }
      last = item.updated();
      newest = Math.max(newest, last);
    }
    itemsRead += page.items().size();
    if (page.nextCursor() == null) {
      reached.remove(split);
    } else {
      reached.put(split, last);
    }
    return page;
  }
}
