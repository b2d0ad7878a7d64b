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

/** Carries whole pages from the fetching threads to Connect's, within a cap in bytes. */
final class PageQueue {
  /** Exactly-once pays for a transaction per poll, so one poll takes many pages. */
  private static final int RECORDS_PER_POLL = 50_000;

  /** The heap that a record takes beyond its values, which take about twice their size in JSON. */
  private static final long RECORD_BYTES = 300;

  private record Entry(List<SourceRecord> records, long bytes, Runnable onTake) {}

  private final long capacity;
  private final TaskMetrics metrics;
  private final Deque<Entry> entries = new ArrayDeque<>();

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
    put(new Entry(records, size, () -> metrics.add(Counter.ITEMS, data.size())));
  }

  void putHeartbeat(SourceRecord heartbeat, Runnable onTake) throws InterruptedException {
    put(new Entry(List.of(heartbeat), RECORD_BYTES, onTake));
  }

  /** Waits for room. An empty queue takes any page, since a page cannot be divided. */
  private synchronized void put(Entry entry) throws InterruptedException {
    Thread self = Thread.currentThread();
    waiting.add(self);
    try {
      while (failure != null
          || !self.equals(waiting.peek())
          || (!entries.isEmpty() && bytes + entry.bytes() > capacity)) {
        wait();
      }
      entries.add(entry);
      bytes += entry.bytes();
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
  synchronized List<SourceRecord> take(Duration patience) throws InterruptedException {
    long deadline = System.nanoTime() + patience.toNanos();
    while (entries.isEmpty()) {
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
    while (!entries.isEmpty() && records.size() < RECORDS_PER_POLL) {
      Entry entry = entries.remove();
      bytes -= entry.bytes();
      records.addAll(entry.records());
      entry.onTake().run();
    }
    notifyAll();
    return records;
  }

  synchronized long bytes() {
    return bytes;
  }
}
