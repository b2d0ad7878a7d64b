package io.cdfconnect.sink;

import static org.awaitility.Awaitility.await;

import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import javax.management.JMException;
import javax.management.ObjectName;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.connect.errors.ConnectException;
import org.apache.kafka.connect.sink.ErrantRecordReporter;
import org.apache.kafka.connect.sink.SinkRecord;
import org.apache.kafka.connect.sink.SinkTaskContext;

/**
 * Plays the worker's part for one real sink task, on the test's thread. As in a worker, an empty
 * poll comes only when the timeout that the task asked for has passed.
 */
public final class SinkHarness implements AutoCloseable {
  public static final TopicPartition PARTITION = new TopicPartition("plant", 0);

  /** A message that the task reported, and why. */
  public record DeadLetter(SinkRecord record, String reason) {
    public long offset() {
      return record.originalKafkaOffset();
    }
  }

  private final CdfSinkTask task = new CdfSinkTask();
  private final Set<TopicPartition> assigned = new HashSet<>();
  private final Set<TopicPartition> paused = new HashSet<>();
  private final Map<TopicPartition, OffsetAndMetadata> delivered = new HashMap<>();
  private final List<DeadLetter> deadLetters = new ArrayList<>();
  private ErrantRecordReporter reporter;
  private String name;

  /** When the task wants its next poll. It has to ask anew before each one. */
  private Long nextPollNanos;

  private SinkHarness() {}

  /** A task with {@code errors.tolerance=all} and a dead-letter topic. */
  public static SinkHarness start(CdfSinkConnector connector, Map<String, String> props) {
    SinkHarness harness = new SinkHarness();
    harness.reporter =
        (record, error) -> {
          harness.deadLetters.add(new DeadLetter(record, error.getMessage()));
          return CompletableFuture.completedFuture(null);
        };
    return harness.startTask(connector, props);
  }

  /** A task with this reporter. With null, a bad message fails it. */
  public static SinkHarness start(
      CdfSinkConnector connector, Map<String, String> props, ErrantRecordReporter reporter) {
    SinkHarness harness = new SinkHarness();
    harness.reporter = reporter;
    return harness.startTask(connector, props);
  }

  private SinkHarness startTask(CdfSinkConnector connector, Map<String, String> props) {
    name = props.getOrDefault("name", "unnamed");
    connector.start(props);
    task.initialize(new Context());
    task.start(connector.taskConfigs(1).get(0));
    return this;
  }

  /** Puts schemaless values without keys, at the next offsets of {@link #PARTITION}. */
  public SinkHarness send(Object... values) {
    List<SinkRecord> records = new ArrayList<>();
    for (Object value : values) {
      records.add(record(null, value, nextOffset() + records.size()));
    }
    return put(records);
  }

  /** Puts one schemaless message at the next offset of {@link #PARTITION}. */
  public SinkHarness sendKeyed(Object key, Object value) {
    return put(List.of(record(key, value, nextOffset())));
  }

  /** Puts one poll's records, assigning their partitions first if need be. */
  public SinkHarness put(List<SinkRecord> records) {
    records.stream().map(SinkHarness::partitionOf).distinct().forEach(this::assign);
    nextPollNanos = null;
    task.put(records);
    for (SinkRecord record : records) {
      delivered.put(partitionOf(record), new OffsetAndMetadata(record.originalKafkaOffset() + 1));
    }
    return this;
  }

  /** Polls until every message put so far can be committed. Throws what fails the task. */
  public SinkHarness drain() {
    return pollUntil(() -> task.preCommit(delivered).equals(delivered));
  }

  /** Makes empty polls until the condition holds. Throws what fails the task. */
  public SinkHarness pollUntil(BooleanSupplier condition) {
    await()
        .pollInSameThread()
        .dontCatchUncaughtExceptions()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(5))
        .atMost(Duration.ofSeconds(90))
        .until(
            () -> {
              pollIfDue();
              return condition.getAsBoolean();
            });
    return this;
  }

  private void pollIfDue() {
    if (nextPollNanos == null) {
      throw new AssertionError("With no timeout set, a worker polls only at its next commit");
    }
    if (System.nanoTime() - nextPollNanos >= 0) {
      put(List.of());
    }
  }

  /** A metric by its JMX name, such as {@code skips}. */
  public long metric(String metric) {
    String bean = "io.cdfconnect:type=task-metrics,connector=%s,task=0".formatted(name);
    try {
      return (Long)
          ManagementFactory.getPlatformMBeanServer().getAttribute(new ObjectName(bean), metric);
    } catch (JMException e) {
      throw new AssertionError(e);
    }
  }

  /** Takes the steps, if the task lasts that long, and polls until it fails. */
  public ConnectException failureAfter(Runnable steps) {
    try {
      steps.run();
      pollUntil(() -> false);
    } catch (ConnectException e) {
      return e;
    }
    throw new AssertionError("The task did not fail");
  }

  public List<DeadLetter> deadLetters() {
    return List.copyOf(deadLetters);
  }

  /** What Connect would commit for {@link #PARTITION} now. */
  public long committed() {
    return committed(PARTITION);
  }

  /** What Connect would commit now; 0 when that is nothing. */
  public long committed(TopicPartition partition) {
    return task.preCommit(delivered).getOrDefault(partition, new OffsetAndMetadata(0)).offset();
  }

  public boolean isPaused(TopicPartition partition) {
    return paused.contains(partition);
  }

  public void assign(TopicPartition partition) {
    if (assigned.add(partition)) {
      new Rebalance().onPartitionsAssigned(List.of(partition));
    }
  }

  /** Takes the partition away as a rebalance does, and returns the offset committed for it. */
  public long revoke(TopicPartition partition) {
    long committed = committed(partition);
    lose(partition);
    return committed;
  }

  /** Takes the partition away with no commit, as when the consumer was evicted. */
  public void lose(TopicPartition partition) {
    new Rebalance().onPartitionsRevoked(List.of(partition));
    assigned.remove(partition);
    delivered.remove(partition);
  }

  /** Closes all partitions outside a rebalance, as a worker does before it stops a task. */
  public void closePartitionsToStop() {
    task.close(List.copyOf(assigned));
  }

  @Override
  public void close() {
    task.stop();
  }

  private long nextOffset() {
    return delivered.getOrDefault(PARTITION, new OffsetAndMetadata(0)).offset();
  }

  private static SinkRecord record(Object key, Object value, long offset) {
    return new SinkRecord(PARTITION.topic(), PARTITION.partition(), null, key, null, value, offset);
  }

  private static TopicPartition partitionOf(SinkRecord record) {
    return new TopicPartition(record.originalTopic(), record.originalKafkaPartition());
  }

  /** A worker tells the task of a rebalance from inside the consumer's listener. */
  private final class Rebalance implements ConsumerRebalanceListener {
    @Override
    public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
      task.close(partitions);
    }

    @Override
    public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
      task.open(partitions);
    }
  }

  private final class Context implements SinkTaskContext {
    @Override
    public ErrantRecordReporter errantRecordReporter() {
      return reporter;
    }

    @Override
    public Set<TopicPartition> assignment() {
      return Set.copyOf(assigned);
    }

    @Override
    public void pause(TopicPartition... partitions) {
      paused.addAll(checked(partitions));
    }

    @Override
    public void resume(TopicPartition... partitions) {
      checked(partitions).forEach(paused::remove);
    }

    private Collection<TopicPartition> checked(TopicPartition... partitions) {
      if (!assigned.containsAll(List.of(partitions))) {
        throw new AssertionError("Connect refuses to pause or resume what is not assigned");
      }
      return List.of(partitions);
    }

    @Override
    public void timeout(long timeoutMs) {
      nextPollNanos = timeoutMs > 0 ? System.nanoTime() + timeoutMs * 1_000_000 : null;
    }

    @Override
    public void requestCommit() {}

    @Override
    public Map<String, String> configs() {
      throw new UnsupportedOperationException();
    }

    @Override
    public void offset(Map<TopicPartition, Long> offsets) {
      throw new UnsupportedOperationException();
    }

    @Override
    public void offset(TopicPartition partition, long offset) {
      throw new UnsupportedOperationException();
    }
  }
}
