package io.cdfconnect.sink.pipeline;

import io.cdfconnect.common.client.Threads;
import io.cdfconnect.common.metrics.Counter;
import io.cdfconnect.common.runtime.TaskRuntime;
import io.cdfconnect.sink.pipeline.intake.MappingChunk;
import io.cdfconnect.sink.pipeline.retry.Batch;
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
import java.util.concurrent.atomic.AtomicReference;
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
 * Runs a {@link PipelineState} under one lock: a thread that maps, one that keeps time, and one for
 * each request in flight. Mapping and sending happen outside the lock, and never on Connect's
 * thread.
 */
final class PipelineExecutor implements AutoCloseable {
  private static final Logger log = LoggerFactory.getLogger(PipelineExecutor.class);
  private static final long TICK_MS = 10;
  private static final Duration TIME_TO_CANCEL = Duration.ofSeconds(1);

  private final ReentrantLock lock = new ReentrantLock();
  private final Condition changed = lock.newCondition();
  private final Set<BatchSender> senders = new HashSet<>();
  private final PipelineState state;
  private final TaskRuntime runtime;
  private final ExecutorService threads;
  private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
  private boolean closed;

  private interface Job {
    void run() throws InterruptedException;
  }

  PipelineExecutor(PipelineState state, TaskRuntime runtime) {
    this.state = state;
    this.runtime = runtime;
    this.threads = Executors.newCachedThreadPool(runtime.threads("sink"));
  }

  void start(Supplier<RecordMapper> mapper) {
    spawn(() -> keepMapping(mapper.get()));
    spawn(this::keepTime);
  }

  /** What first stopped a thread, if anything has. */
  @Nullable Throwable failure() {
    return failure.get();
  }

  /** Asks the state something that sets nothing in motion. */
  <T> T read(Function<PipelineState, T> question) {
    lock.lock();
    try {
      return question.apply(state);
    } finally {
      lock.unlock();
    }
  }

  /** Changes the state, and starts whatever that makes possible. */
  void update(Consumer<PipelineState> change) {
    lock.lock();
    try {
      change.accept(state);
      dispatch();
    } catch (RuntimeException | Error e) {
      // Noted before the lock is free, so that no other thread acts on a half-made change.
      failure.compareAndSet(null, e);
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

  /** Ends all work for the partitions. Their calls to CDF get this long to finish. */
  void revoke(Collection<TopicPartition> partitions, Duration timeout) {
    List<BatchSender> affected = new ArrayList<>();
    update(
        unused -> {
          state.revoke(partitions);
          senders.stream().filter(sender -> sender.batch().hasRevoked()).forEach(affected::add);
          affected.forEach(BatchSender::abandon);
        });
    BooleanSupplier finished = () -> affected.stream().noneMatch(senders::contains);
    await(finished, timeout);
    if (!read(unused -> finished.getAsBoolean())) {
      log.warn(
          "Cancelling the writes for {} that got no answer within {} ms. CDF may still store them,"
              + " after the writes of the partitions' next owner.",
          partitions,
          timeout.toMillis());
      affected.forEach(BatchSender::interrupt);
      await(finished, TIME_TO_CANCEL);
    }
  }

  @Override
  public void close() {
    update(unused -> closed = true);
    Threads.stop(threads);
  }

  private void keepMapping(RecordMapper mapper) throws InterruptedException {
    while (true) {
      MappingChunk chunk = waitFor(state::nextToMap);
      chunk.mapWith(mapper);
      update(unused -> state.admit(chunk));
    }
  }

  /** Lingering, backing off and holding end with time alone. */
  private void keepTime() throws InterruptedException {
    while (true) {
      TimeUnit.MILLISECONDS.sleep(TICK_MS);
      waitFor(() -> state.hasWrites() ? state : null);
      update(unused -> {});
    }
  }

  /** Takes a step under the lock, and again after each change, until it gives a result. */
  private <T> T waitFor(Supplier<@Nullable T> step) throws InterruptedException {
    lock.lockInterruptibly();
    try {
      T result = step.get();
      while (result == null) {
        changed.await();
        result = step.get();
      }
      return result;
    } finally {
      lock.unlock();
    }
  }

  private void dispatch() {
    while (!closed && failure.get() == null) {
      Batch batch = state.nextToSend(System.nanoTime());
      if (batch == null) {
        return;
      }
      BatchSender sender = new BatchSender(batch);
      senders.add(sender);
      spawn(() -> send(sender));
    }
  }

  private void send(BatchSender sender) {
    try {
      Reply<Write> reply = sender.send(runtime.client());
      update(
          unused -> {
            senders.remove(sender);
            long stored = state.settle(sender.batch(), reply, System.nanoTime());
            runtime.metrics().add(Counter.ITEMS, stored);
          });
    } catch (RuntimeException | Error e) {
      // The batch is never settled, so its offsets are never committed.
      failure.compareAndSet(null, e);
      update(unused -> senders.remove(sender));
    }
  }

  private void spawn(Job job) {
    threads.execute(
        () -> {
          try {
            job.run();
          } catch (InterruptedException | RuntimeException | Error e) {
            failure.compareAndSet(null, e);
          }
        });
  }
}
