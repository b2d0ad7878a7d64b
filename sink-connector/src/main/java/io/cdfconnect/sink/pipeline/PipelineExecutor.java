package io.cdfconnect.sink.pipeline;

import io.cdfconnect.common.client.Threads;
import io.cdfconnect.common.metrics.Counter;
import io.cdfconnect.common.runtime.TaskRuntime;
import io.cdfconnect.sink.pipeline.intake.MappingChunk;
import io.cdfconnect.sink.pipeline.retry.Batch;
import io.cdfconnect.sink.spi.RecordMapper;
import io.cdfconnect.sink.spi.Reply;
import io.cdfconnect.sink.spi.SinkDefinition;
import io.cdfconnect.sink.spi.Write;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.connect.errors.ConnectException;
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

  private final Set<BatchSender> senders = new HashSet<>();
  private final PipelineState state;
  private final TaskRuntime runtime;
  private final ExecutorService threads;
  private @Nullable Throwable failure;
  private boolean closed;

  private interface Job {
    void run() throws InterruptedException;
  }

  /** Starts the threads. The one that maps first opens the sink's mapper. */
  PipelineExecutor(PipelineState state, TaskRuntime runtime, SinkDefinition sink) {
    this.state = state;
    this.runtime = runtime;
    this.threads = Executors.newCachedThreadPool(runtime.threads("sink"));
    spawn(() -> keepMapping(sink.open(runtime)));
    spawn(this::keepTime);
  }

  /** Throws what first stopped a thread, if anything has. */
  synchronized void throwIfFailed() {
    if (failure != null) {
      throw new ConnectException(
          Objects.requireNonNullElse(failure.getMessage(), failure.toString()), failure);
    }
  }

  /** Asks the state something that sets nothing in motion. */
  synchronized <T> T read(Supplier<T> question) {
    return question.get();
  }

  /** Changes the state, and starts whatever that makes possible. */
  synchronized void update(Runnable change) {
    try {
      change.run();
      dispatch();
    } catch (RuntimeException | Error e) {
      // Noted before the lock is free, so that no other thread acts on a half-made change.
      fail(e);
    }
    notifyAll();
  }

  /** Waits until the condition holds or the time is up, and returns whether it holds. */
  synchronized boolean await(BooleanSupplier condition, Duration timeout) {
    long deadline = System.nanoTime() + timeout.toNanos();
    try {
      while (!condition.getAsBoolean() && deadline - System.nanoTime() > 0) {
        TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return condition.getAsBoolean();
  }

  /** Ends all work for the partitions. Their calls to CDF get this long to finish. */
  void revoke(Collection<TopicPartition> partitions, Duration timeout) {
    List<BatchSender> affected = new ArrayList<>();
    update(
        () -> {
          state.revoke(partitions);
          senders.stream().filter(sender -> sender.batch.hasRevoked()).forEach(affected::add);
          affected.forEach(BatchSender::abandon);
        });
    BooleanSupplier finished = () -> affected.stream().noneMatch(senders::contains);
    if (!await(finished, timeout)) {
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
    update(() -> closed = true);
    Threads.stop(threads);
  }

  private void keepMapping(RecordMapper mapper) throws InterruptedException {
    while (true) {
      MappingChunk chunk = waitFor(state::nextToMap);
      chunk.mapWith(mapper);
      update(() -> state.unmapped.admit(chunk));
    }
  }

  /** Lingering, backing off and holding end with time alone. */
  private void keepTime() throws InterruptedException {
    while (true) {
      TimeUnit.MILLISECONDS.sleep(TICK_MS);
      waitFor(() -> state.order.isEmpty() ? null : state);
      update(() -> {});
    }
  }

  /** Takes a step under the lock, and again after each change, until it gives a result. */
  private synchronized <T> T waitFor(Supplier<@Nullable T> step) throws InterruptedException {
    while (true) {
      T result = closed ? null : step.get();
      if (result != null) {
        return result;
      }
      wait();
    }
  }

  private synchronized void fail(Throwable cause) {
    failure = failure == null ? cause : failure;
  }

  private void dispatch() {
    while (!closed && failure == null) {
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
          () -> {
            senders.remove(sender);
            long stored = state.settle(sender.batch, reply, System.nanoTime());
            runtime.metrics().add(Counter.ITEMS, stored);
          });
    } catch (RuntimeException | Error e) {
      // The batch is never settled, so its offsets are never committed.
      fail(e);
      update(() -> senders.remove(sender));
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
}
