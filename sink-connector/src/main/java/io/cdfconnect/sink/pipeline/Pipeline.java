package io.cdfconnect.sink.pipeline;

import io.cdfconnect.common.metrics.Gauge;
import io.cdfconnect.common.runtime.TaskRuntime;
import io.cdfconnect.sink.spi.PipelineConfig;
import io.cdfconnect.sink.spi.SinkDefinition;
import java.time.Duration;
import java.util.Collection;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.connect.errors.ConnectException;
import org.apache.kafka.connect.sink.ErrantRecordReporter;
import org.apache.kafka.connect.sink.SinkRecord;
import org.apache.kafka.connect.sink.SinkTaskContext;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A running sink task, as Connect's thread sees it. No method here waits for CDF for long. */
public final class Pipeline implements AutoCloseable {
  private static final Logger log = LoggerFactory.getLogger(Pipeline.class);

  /** Waiting inside {@code put} notices free room at once, which a paused consumer cannot. */
  private static final Duration WAIT_FOR_ROOM = Duration.ofMillis(200);

  /** Failures and dead letters reach Connect only in {@code put}, so it is asked for this often. */
  private static final long IDLE_POLL_MS = 100;

  private static final Duration TIME_TO_DRAIN = Duration.ofSeconds(5);

  private final Set<TopicPartition> assigned = new HashSet<>();
  private final Handover handover = new Handover();
  private final TaskRuntime runtime;
  private final SinkTaskContext context;
  private final Schedule schedule;
  private final Engine engine;
  private final DeadLetters deadLetters;
  private boolean paused;

  /** Starts the task's threads, and waits for no call to CDF. */
  public Pipeline(SinkDefinition definition, Map<String, String> props, SinkTaskContext context) {
    this.context = context;
    ErrantRecordReporter reporter = context.errantRecordReporter();
    runtime = new TaskRuntime(definition, props);
    PipelineConfig config = PipelineConfig.of(runtime.config());
    schedule = new Schedule(config, runtime.client()::concurrency, System.nanoTime());
    engine = new Engine(schedule, runtime);
    deadLetters = new DeadLetters(reporter, engine, runtime.metrics());
    runtime.metrics().watch(Gauge.BUFFER_CAPACITY_BYTES, config::bufferBytes);
    runtime.metrics().watch(Gauge.BUFFER_BYTES, () -> engine.read(Schedule::bufferedBytes));
    engine.start(() -> definition.open(runtime), /* keepRecords= */ reporter != null);
    context.timeout(IDLE_POLL_MS);
  }

  /** Takes on newly assigned partitions. */
  public void open(Collection<TopicPartition> partitions) {
    assigned.addAll(partitions);
    engine.update(state -> state.assign(partitions));
    // Connect remembers that a partition was paused, even across its revocation and return.
    applyPause(partitions);
  }

  /**
   * Takes all the records, and pauses the partitions if there is no room for more.
   *
   * @throws ConnectException to fail the task; never a retriable one
   */
  public void put(Collection<SinkRecord> records) {
    try {
      if (!records.isEmpty()) {
        handover.add(Poll.of(records, System.nanoTime()));
        if (handover.canWait() && engine.isBusy()) {
          // The next put hands it over, and comes at once even if there is no more to read.
          context.timeout(1);
          return;
        }
      }
      handOver();
      engine.await(() -> schedule.hasRoom() || !schedule.badMessages().isEmpty(), WAIT_FOR_ROOM);
      throwIfFailed();
      reportBadMessages();
      regulate();
    } catch (RuntimeException e) {
      throw runtime.failed(e);
    }
  }

  /** The offsets that may be committed. This never throws, or Connect would rewind and go on. */
  public Map<TopicPartition, OffsetAndMetadata> committable(
      Map<TopicPartition, OffsetAndMetadata> delivered) {
    try {
      deadLetters.settleDelivered();
    } catch (RuntimeException e) {
      log.debug("A dead letter is undelivered, and the next put fails the task for it", e);
    }
    handOver();
    // If that failed, the ledger lacks messages that Connect counts as delivered.
    return handover.isEmpty() ? engine.read(state -> state.committable(delivered)) : Map.of();
  }

  /** Finishes or cancels the work of partitions that go to another task, within a few seconds. */
  public void revoke(Collection<TopicPartition> partitions) {
    partitions.forEach(assigned::remove);
    handOver();
    engine.revoke(partitions);
    deadLetters.dropRevoked();
  }

  @Override
  public void close() {
    engine.close();
    runtime.close();
  }

  private void handOver() {
    engine.update(state -> handover.passTo(state, System.nanoTime()));
  }

  private void throwIfFailed() {
    Throwable failure = engine.failure();
    if (failure != null) {
      throw new ConnectException(
          Objects.requireNonNullElse(failure.getMessage(), failure.toString()), failure);
    }
  }

  private void reportBadMessages() {
    try {
      deadLetters.report();
      deadLetters.settleDelivered();
    } catch (ConnectException e) {
      // With the messages before it stored, the last commit points at the bad message itself.
      engine.update(Schedule::finish);
      engine.await(() -> !schedule.hasWrites(), TIME_TO_DRAIN);
      throw e;
    }
  }

  private void regulate() {
    if (paused == engine.read(Schedule::hasRoom)) {
      paused = !paused;
      applyPause(assigned);
    }
    context.timeout(paused ? 1 : IDLE_POLL_MS);
    if (engine.read(state -> state.isBehind(System.nanoTime()))) {
      runtime
          .progress()
          .behind(() -> runtime.metrics().get(Gauge.BUFFER_BYTES) + " bytes are buffered");
    }
  }

  private void applyPause(Collection<TopicPartition> partitions) {
    TopicPartition[] all = partitions.toArray(TopicPartition[]::new);
    if (paused) {
      context.pause(all);
    } else {
      context.resume(all);
    }
  }
}
