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
 * Follows strands side by side, a bounded number of pages ahead of the caller. A strand asks for
 * its next page while the last is still being converted, so lookups add no time to a load.
 */
final class ReadAhead<T> implements AutoCloseable {

  /**
   * A page, or the fault that ended its strand.
   *
   * @param strand its place in the list of strands
   */
  record Arrival(int strand, Future<ListPage<Entry>> page) {}

  private final Listing<T> listing;
  private final Pager<T> pager;
  private final ExecutorService executor;
  private final Semaphore room;
  private final BlockingQueue<Arrival> arrivals = new LinkedBlockingQueue<>();
  private final List<Future<?>> readers = new ArrayList<>();

  ReadAhead(Listing<T> listing, Pager<T> pager, ExecutorService executor) {
    this.listing = listing;
    this.pager = pager;
    this.executor = executor;
    // Fair, so that the strands keep abreast: the position is that of the slowest.
    this.room = new Semaphore(0, true);
  }

  void start(List<Strand> strands) {
    room.release(strands.size() + (strands.size() + 1) / 2);
    for (int i = 0; i < strands.size(); i++) {
      int number = i;
      readers.add(executor.submit(() -> follow(number, strands.get(number))));
    }
  }

  /** The next page of any strand. Those of one strand come in their order. */
  Arrival take() {
    try {
      Arrival arrival = arrivals.take();
      room.release();
      return arrival;
    } catch (InterruptedException e) {
      throw CancelledException.byInterrupt();
    }
  }

  @Override
  public void close() {
    readers.forEach(reader -> reader.cancel(true));
    arrivals.forEach(arrival -> arrival.page().cancel(true));
  }

  private void follow(int number, Strand from) {
    try {
      Strand strand = from;
      while (strand != null) {
        room.acquire();
        ListPage<T> page = pager.read(strand);
        arrivals.add(
            new Arrival(
                number, executor.submit(() -> page.withItems(listing.entries(page.items())))));
        String cursor = page.nextCursor();
        strand = cursor == null ? null : strand.at(cursor);
      }
    } catch (InterruptedException | RuntimeException | Error fault) {
      // Even a full heap has to reach the caller, who would otherwise wait for ever.
      arrivals.add(new Arrival(number, CompletableFuture.failedFuture(fault)));
    }
  }
}
