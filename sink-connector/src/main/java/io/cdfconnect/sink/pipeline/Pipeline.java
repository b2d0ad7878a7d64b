package io.cdfconnect.sink.pipeline;

import io.cdfconnect.common.client.CdfClient;
import io.cdfconnect.common.metrics.Gauge;
import io.cdfconnect.common.runtime.TaskRuntime;
import io.cdfconnect.sink.pipeline.buffer.RecordRetention;
import io.cdfconnect.sink.pipeline.dlq.DeadLetters;
import io.cdfconnect.sink.spi.PipelineConfig;
import io.cdfconnect.sink.spi.SinkDefinition;
import java.time.Duration;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.connect.errors.ConnectException;
import org.apache.kafka.connect.sink.ErrantRecordReporter;
import org.apache.kafka.connect.sink.SinkRecord;
import org.apache.kafka.connect.sink.SinkTaskContext;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A running sink task, as Connect's thread sees it. Only a revocation waits for CDF. */
public final class Pipeline implements AutoCloseable {
  private static final Logger log = LoggerFactory.getLogger(Pipeline.class);

  /** Waiting inside {@code put} notices free room at once, which a paused consumer cannot. */
  private static final Duration WAIT_FOR_ROOM = Duration.ofMillis(200);

  /** Failures and dead letters reach Connect only in {@code put}, so it is asked for this often. */
  private static final long IDLE_POLL_MS = 100;

  private static final Duration TIME_TO_DRAIN = Duration.ofSeconds(5);

  private final Set<TopicPartition> assigned = new HashSet<>();
  private final TaskRuntime runtime;
  private final SinkTaskContext context;
  private final PipelineState state;
  private final PipelineExecutor executor;
  private final RecordRetention retention;
  private final DeadLetters deadLetters;
  private final RevocationTimeout revocationTimeout;
  private boolean paused;

  /** Starts the task's threads, and waits for no call to CDF. */
  public Pipeline(SinkDefinition definition, Map<String, String> props, SinkTaskContext context) {
    this.context = context;
    ErrantRecordReporter reporter = context.errantRecordReporter();
    runtime = new TaskRuntime(definition, props);
    PipelineConfig config = PipelineConfig.of(runtime.config());
    CdfClient client = runtime.client();
    retention = new RecordRetention(reporter != null, props);
    revocationTimeout = RevocationTimeout.of(client.requestTimeout(), props);
    state = new PipelineState(config, client::concurrency, client.retryPolicy(), System.nanoTime());
    executor = new PipelineExecutor(state, runtime, definition);
    deadLetters = new DeadLetters(reporter, props, runtime.metrics());
    runtime.metrics().watch(Gauge.BUFFER_CAPACITY_BYTES, config::bufferBytes);
    runtime.metrics().watch(Gauge.BUFFER_BYTES, () -> executor.read(state.memory::used));
    context.timeout(IDLE_POLL_MS);
  }

  /** Takes on newly assigned partitions. */
  public void open(Collection<TopicPartition> partitions) {
    assigned.addAll(partitions);
    executor.update(() -> state.assign(partitions));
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
        List<RecordRetention.Received> received = retention.receive(records);
        executor.update(() -> state.accept(received, System.nanoTime()));
      }
      executor.await(() -> state.unmapped.hasRoom() || !state.bad.isEmpty(), WAIT_FOR_ROOM);
      executor.throwIfFailed();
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
      deadLetters.settleDelivered(executor::update);
    } catch (RuntimeException e) {
      log.debug("A dead letter is undelivered, and the next put fails the task for it", e);
    }
    return executor.read(() -> state.offsets.committable(delivered));
  }

  /** Finishes or cancels the work of partitions that go to another task, in bounded time. */
  public void revoke(Collection<TopicPartition> partitions) {
    partitions.forEach(assigned::remove);
    executor.revoke(partitions, revocationTimeout.forCaller());
  }

  @Override
  public void close() {
    executor.close();
    runtime.close();
  }

  private void reportBadMessages() {
    try {
      deadLetters.report(() -> executor.read(state.bad::next));
      deadLetters.settleDelivered(executor::update);
    } catch (ConnectException e) {
      // With the messages before it stored, the last commit points at the bad message itself.
      executor.update(state::finish);
      executor.await(state.order::isEmpty, TIME_TO_DRAIN);
      throw e;
    }
  }

  private void regulate() {
    if (paused == executor.read(state.unmapped::hasRoom)) {
      paused = !paused;
      applyPause(assigned);
    }
    context.timeout(paused ? 1 : IDLE_POLL_MS);
    if (executor.read(() -> state.isBehind(System.nanoTime()))) {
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
