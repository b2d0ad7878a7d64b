package io.cdfconnect.sink.pipeline;

import io.cdfconnect.common.client.Threads;
import io.cdfconnect.common.metrics.Counter;
import io.cdfconnect.common.runtime.TaskRuntime;
import io.cdfconnect.sink.spi.RecordMapper;
import io.cdfconnect.sink.spi.Reply;
import io.cdfconnect.sink.spi.Write;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs a {@link Schedule} under one lock: a thread that maps, one that keeps time, and one for each
 * request in flight. Mapping and sending happen outside the lock, and never on Connect's thread.
 */
final class Engine implements AutoCloseable {
  private static final Logger log = LoggerFactory.getLogger(Engine.class);
  private static final long TICK_MS = 10;

  /** Together well inside the 5 s that a worker gives a task to stop. */
  private static final Duration TIME_TO_FINISH = Duration.ofMillis(2500);

  private static final Duration TIME_TO_CANCEL = Duration.ofSeconds(1);

  private final ReentrantLock lock = new ReentrantLock();
  private final Condition changed = lock.newCondition();
  private final Set<Flight> flights = new HashSet<>();
  private final Schedule schedule;
  private final TaskRuntime runtime;
  private final ExecutorService threads;
  private volatile @Nullable Throwable failure;
  private boolean closed;

  private interface Job {
    void run() throws InterruptedException;
  }

  Engine(Schedule schedule, TaskRuntime runtime) {
    this.schedule = schedule;
    this.runtime = runtime;
    this.threads = Executors.newCachedThreadPool(runtime.threads("sink"));
  }

  /** {@code keepRecords} says whether a record can be needed again, for a dead letter. */
  void start(Supplier<RecordMapper> target, boolean keepRecords) {
    spawn(() -> keepMapping(target.get(), keepRecords));
    spawn(this::keepTime);
  }

  /** What stopped the threads, if anything has. */
  @Nullable Throwable failure() {
    return failure;
  }

  /** Whether a question or change would have to wait for another thread's. */
  boolean isBusy() {
    return lock.isLocked();
  }

  /** Asks the schedule something that sets nothing in motion. */
  <T> T read(Function<Schedule, T> question) {
    lock.lock();
    try {
      return question.apply(schedule);
    } finally {
      lock.unlock();
    }
  }

  /** Changes the schedule, and starts whatever that makes possible. */
  void update(Consumer<Schedule> change) {
    lock.lock();
    try {
      change.accept(schedule);
      dispatch();
    } catch (RuntimeException | Error e) {
      // Noted before the lock is free, so that no other thread acts on a half-made change.
      fail(e);
    } finally {
      changed.signalAll();
      lock.unlock();
    }
  }

  /** Waits until the condition, which is checked under the lock, holds or the time is up. */
  void await(BooleanSupplier condition, Duration timeout) {
    lock.lock();
    try {
      long left = timeout.toNanos();
      while (left > 0 && !condition.getAsBoolean()) {
        left = changed.awaitNanos(left);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      lock.unlock();
    }
  }

  /**
   * Ends all work for the partitions. Requests in flight get time to finish, because one that is
   * cancelled may still land, after the writes of the partition's next owner.
   */
  void revoke(Collection<TopicPartition> partitions) {
    List<Flight> affected = new ArrayList<>();
    update(
        state -> {
          state.revoke(partitions);
          flights.stream().filter(flight -> flight.request.hasRevoked()).forEach(affected::add);
        });
    BooleanSupplier landed = () -> affected.stream().noneMatch(flights::contains);
    await(landed, TIME_TO_FINISH);
    if (!read(unused -> landed.getAsBoolean())) {
      log.info("Cancelling the unfinished writes of {}", partitions);
      affected.forEach(Flight::cancel);
      await(landed, TIME_TO_CANCEL);
    }
  }

  @Override
  public void close() {
    update(unused -> closed = true);
    Threads.stop(threads);
  }

  private void keepMapping(RecordMapper target, boolean keepRecords) throws InterruptedException {
    while (true) {
      List<Mapped> run = Mapped.by(target, takeRun(), keepRecords);
      update(state -> state.admit(run));
    }
  }

  private List<Message> takeRun() throws InterruptedException {
    lock.lockInterruptibly();
    try {
      List<Message> run = schedule.nextToMap();
      while (run.isEmpty()) {
        changed.await();
        run = schedule.nextToMap();
      }
      return run;
    } finally {
      lock.unlock();
    }
  }

  /** Lingering and holding end with time alone. */
  private void keepTime() throws InterruptedException {
    while (true) {
      TimeUnit.MILLISECONDS.sleep(TICK_MS);
      lock.lockInterruptibly();
      try {
        while (!schedule.hasWrites()) {
          changed.await();
        }
        dispatch();
      } finally {
        lock.unlock();
      }
    }
  }

  private void dispatch() {
    while (!closed && failure == null) {
      Request request = schedule.nextToSend(System.nanoTime());
      if (request == null) {
        return;
      }
      Flight flight = new Flight(request);
      flights.add(flight);
      spawn(() -> fly(flight));
    }
  }

  private void fly(Flight flight) {
    try {
      Reply<Write> reply = flight.send(runtime.client());
      update(
          state -> {
            flights.remove(flight);
            long stored = state.settle(flight.request, reply, System.nanoTime());
            runtime.metrics().add(Counter.ITEMS, stored);
          });
    } catch (RuntimeException | Error e) {
      // The request is never settled, so its offsets are never committed.
      fail(e);
      update(unused -> flights.remove(flight));
    }
  }

  private void spawn(Job job) {
    threads.execute(
        () -> {
          try {
            job.run();
          } catch (InterruptedException | RuntimeException | Error e) {
            fail(e);
          }
        });
  }

  private void fail(Throwable cause) {
    lock.lock();
    try {
      if (failure == null && !closed) {
        failure = cause;
      }
    } finally {
      lock.unlock();
    }
  }
}
