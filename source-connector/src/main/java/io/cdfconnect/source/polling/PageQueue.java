package io.cdfconnect.source.polling;

import io.cdfconnect.common.metrics.Counter;
import io.cdfconnect.common.metrics.TaskMetrics;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.kafka.connect.source.SourceRecord;
import org.jspecify.annotations.Nullable;

/**
 * Carries pages from the threads that read CDF to the thread that calls {@code poll()}. It is
 * capped in bytes and blocks the readers when it is full. A page is never divided, so that an
 * exactly-once transaction holds whole pages.
 */
final class PageQueue {
  /** Exactly-once pays for a transaction per poll, so one poll takes many pages. */
  private static final int RECORDS_PER_POLL = 50_000;

  /** The heap that a record takes beyond its values, which take about twice their size in JSON. */
  private static final long RECORD_BYTES = 300;

  private record QueuedPage(List<SourceRecord> records, long bytes, Runnable onTake) {}

  private final long capacity;
  private final TaskMetrics metrics;
  private final Deque<QueuedPage> pages = new ArrayDeque<>();

  /**
   * Threads in {@link #put}, oldest first: a large page is not overtaken for ever by small ones.
   */
  private final Deque<Thread> waiting = new ArrayDeque<>();

  private long bytes;
  private @Nullable RuntimeException failure;

  PageQueue(long capacity, TaskMetrics metrics) {
    this.capacity = capacity;
    this.metrics = metrics;
  }

  /** Adds a page that was read from replies of the given size, and any heartbeat that ends it. */
  void putPage(List<SourceRecord> data, List<SourceRecord> end, long replyBytes)
      throws InterruptedException {
    List<SourceRecord> records =
        end.isEmpty() ? data : Stream.concat(data.stream(), end.stream()).toList();
    long size = 2 * replyBytes + RECORD_BYTES * records.size();
    put(new QueuedPage(records, size, () -> metrics.add(Counter.ITEMS, data.size())));
  }

  void putHeartbeat(SourceRecord heartbeat, Runnable onTake) throws InterruptedException {
    put(new QueuedPage(List.of(heartbeat), RECORD_BYTES, onTake));
  }

  /** Waits for room. An empty queue takes any page, since a page cannot be divided. */
  private synchronized void put(QueuedPage page) throws InterruptedException {
    Thread self = Thread.currentThread();
    waiting.add(self);
    try {
      while (failure != null
          || !self.equals(waiting.peek())
          || (!pages.isEmpty() && bytes + page.bytes() > capacity)) {
        wait();
      }
      pages.add(page);
      bytes += page.bytes();
    } finally {
      waiting.remove(self);
      notifyAll();
    }
  }

  /** Takes no more pages; once those already here are gone, {@link #take} throws the failure. */
  synchronized void fail(RuntimeException cause) {
    if (failure == null) {
      failure = cause;
      notifyAll();
    }
  }

  /** Returns the records of as many whole pages as are ready, or none after the wait. */
  synchronized List<SourceRecord> take(Duration timeout) throws InterruptedException {
    long deadline = System.nanoTime() + timeout.toNanos();
    while (pages.isEmpty()) {
      if (failure != null) {
        throw failure;
      }
      long left = deadline - System.nanoTime();
      if (left <= 0) {
        return List.of();
      }
      TimeUnit.NANOSECONDS.timedWait(this, left);
    }
    List<SourceRecord> records = new ArrayList<>();
    while (!pages.isEmpty() && records.size() < RECORDS_PER_POLL) {
      QueuedPage page = pages.remove();
      bytes -= page.bytes();
      records.addAll(page.records());
      page.onTake().run();
    }
    notifyAll();
    return records;
  }

  synchronized long bytes() {
    return bytes;
  }
}
