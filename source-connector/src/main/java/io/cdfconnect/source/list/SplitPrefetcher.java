package io.cdfconnect.source.list;

import io.cdfconnect.common.api.ListPage;
import io.cdfconnect.common.client.CancelledException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;

/**
 * Reads the splits of a window in parallel, a bounded number of pages ahead of the caller. Each
 * split asks for its next page while the previous one is being converted, so lookups of external
 * ids add no time to a load.
 */
final class SplitPrefetcher<T> implements AutoCloseable {

  /**
   * A page, or the fault that ended its split.
   *
   * @param split its place in the list of splits
   */
  record FetchedPage(int split, Future<ListPage<ListedItem>> page) {}

  private final Listing<T> listing;
  private final ListPager<T> pager;
  private final ExecutorService executor;
  private final Semaphore room;
  private final BlockingQueue<FetchedPage> fetched = new LinkedBlockingQueue<>();
  private final List<Future<?>> readers = new ArrayList<>();

  SplitPrefetcher(Listing<T> listing, ListPager<T> pager, ExecutorService executor) {
    this.listing = listing;
    this.pager = pager;
    this.executor = executor;
    // Fair, so that the splits keep abreast: the position is that of the slowest.
    this.room = new Semaphore(0, true);
  }

  void start(List<ListSplit> splits) {
    room.release(splits.size() + (splits.size() + 1) / 2);
    for (int i = 0; i < splits.size(); i++) {
      int number = i;
      readers.add(executor.submit(() -> follow(number, splits.get(number))));
    }
  }

  /** The next page of any split. Those of one split come in their order. */
  FetchedPage take() {
    try {
      FetchedPage next = fetched.take();
      room.release();
      return next;
    } catch (InterruptedException e) {
      throw CancelledException.byInterrupt();
    }
  }

  @Override
  public void close() {
    readers.forEach(reader -> reader.cancel(true));
    fetched.forEach(next -> next.page().cancel(true));
  }

  private void follow(int number, ListSplit from) {
    try {
      ListSplit split = from;
      while (split != null) {
        room.acquire();
        ListPage<T> page = pager.read(split);
        fetched.add(
            new FetchedPage(
                number, executor.submit(() -> page.withItems(listing.convert(page.items())))));
        String cursor = page.nextCursor();
        split = cursor == null ? null : split.at(cursor);
      }
    } catch (InterruptedException | RuntimeException | Error fault) {
      // Even a full heap has to reach the caller, who would otherwise wait for ever.
      fetched.add(new FetchedPage(number, CompletableFuture.failedFuture(fault)));
    }
  }
}
