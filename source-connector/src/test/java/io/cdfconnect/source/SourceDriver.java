package io.cdfconnect.source;

import static org.awaitility.Awaitility.await;

import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;
import java.util.function.Supplier;
import javax.management.JMException;
import javax.management.ObjectName;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigValue;
import org.apache.kafka.connect.source.SourceConnector;
import org.apache.kafka.connect.source.SourceRecord;
import org.apache.kafka.connect.source.SourceTask;
import org.apache.kafka.connect.source.SourceTaskContext;
import org.apache.kafka.connect.storage.OffsetStorageReader;

/**
 * Runs a source connector and its tasks in-process, as a worker would. A record that is polled
 * counts as stored in Kafka, and its offset as committed. Records and offsets outlive a restart.
 */
public final class SourceDriver implements AutoCloseable {
  private static final Duration DEADLINE = Duration.ofSeconds(60);

  private final Supplier<SourceConnector> connectors;
  private final Map<String, String> config = new HashMap<>();
  private final Map<Map<String, ?>, Map<String, Object>> offsets = new ConcurrentHashMap<>();
  private final List<SourceRecord> records = new ArrayList<>();
  private final List<SourceRecord> heartbeats = new CopyOnWriteArrayList<>();
  private final List<SourceTask> tasks = new ArrayList<>();
  private final List<Thread> pollers = new ArrayList<>();
  private volatile RuntimeException failure;
  private volatile Predicate<SourceRecord> dropped = record -> false;
  private volatile int crashAt = Integer.MAX_VALUE;

  /** The config holds the connection keys and the feed's own; short intervals are the default. */
  public SourceDriver(Supplier<SourceConnector> connectors, Map<String, String> config) {
    this.connectors = connectors;
    set("name", "test").set("kafka.topic", "out");
    set("cdf.poll.interval.ms", "20").set("cdf.heartbeat.interval.ms", "20");
    this.config.putAll(config);
  }

  /** Changes the config for the next start. Null removes the key. */
  public SourceDriver set(String key, String value) {
    config.compute(key, (k, old) -> value);
    return this;
  }

  /** Has Connect drop these records, as a transform would. */
  public SourceDriver dropping(Predicate<SourceRecord> records) {
    dropped = records;
    return this;
  }

  /** The errors of {@code validate()}, joined, by key. */
  public Map<String, String> validate() {
    Map<String, String> errors = new HashMap<>();
    for (ConfigValue value : connectors.get().validate(config).configValues()) {
      if (!value.errorMessages().isEmpty()) {
        errors.put(value.name(), String.join("\n", value.errorMessages()));
      }
    }
    return errors;
  }

  /** Starts the tasks that {@code tasks.max} allows, after stopping any that run. */
  public SourceDriver start() {
    stop();
    failure = null;
    SourceConnector connector = connectors.get();
    connector.start(config);
    int maxTasks = Integer.parseInt(config.getOrDefault("tasks.max", "1"));
    for (Map<String, String> taskConfig : connector.taskConfigs(maxTasks)) {
      SourceTask task = newTask(connector);
      task.initialize(context(taskConfig));
      tasks.add(task);
      task.start(taskConfig);
      Thread poller = new Thread(() -> pollUntilInterrupted(task), "driver-poll");
      pollers.add(poller);
      poller.start();
    }
    connector.stop();
    return this;
  }

  /** Stops the tasks. What they had read but not handed over is lost, as in a worker. */
  public SourceDriver stop() {
    pollers.forEach(Thread::interrupt);
    for (Thread poller : pollers) {
      try {
        poller.join();
      } catch (InterruptedException e) {
        throw new AssertionError(e);
      }
    }
    pollers.clear();
    tasks.forEach(SourceTask::stop);
    tasks.clear();
    return this;
  }

  /** Starts, and dies once {@code total} data records are stored, in mid-page if need be. */
  public SourceDriver runAndCrashAt(int total) {
    crashAt = total;
    start().awaitRecords(total);
    stop();
    crashAt = Integer.MAX_VALUE;
    return this;
  }

  public int taskCount() {
    return tasks.size();
  }

  /** A JMX attribute of the first running task, such as {@code gaps}. */
  public long metric(String attribute) {
    String name = "io.cdfconnect:type=task-metrics,connector=" + config.get("name") + ",task=0";
    try {
      return (Long)
          ManagementFactory.getPlatformMBeanServer().getAttribute(new ObjectName(name), attribute);
    } catch (JMException e) {
      throw new AssertionError(e);
    }
  }

  /** The data records so far. */
  public synchronized List<SourceRecord> records() {
    return List.copyOf(records);
  }

  /** Forgets the records and heartbeats so far, and keeps the offsets. */
  public synchronized SourceDriver clear() {
    records.clear();
    heartbeats.clear();
    return this;
  }

  public List<SourceRecord> heartbeats() {
    return List.copyOf(heartbeats);
  }

  /** The committed offsets by source partition. They may be changed while stopped. */
  public Map<Map<String, ?>, Map<String, Object>> offsets() {
    return offsets;
  }

  /** Waits for at least this many data records, and returns all of them. */
  public List<SourceRecord> awaitRecords(int count) {
    return awaitRecords(all -> all.size() >= count);
  }

  public List<SourceRecord> awaitRecords(Predicate<List<SourceRecord>> enough) {
    awaitRunning(() -> enough.test(records()));
    return records();
  }

  /** Waits for this many more heartbeats. The first after a start comes before any fetch. */
  public SourceDriver awaitHeartbeats(int more) {
    int target = heartbeats.size() + more;
    awaitRunning(() -> heartbeats.size() >= target);
    return this;
  }

  /** Waits until some committed offset meets the condition. */
  public SourceDriver awaitOffset(Predicate<Map<String, Object>> condition) {
    awaitRunning(() -> offsets.values().stream().anyMatch(condition));
    return this;
  }

  /** Waits for a task to fail, and returns what it threw. */
  public RuntimeException awaitFailure() {
    awaitUntil(() -> failure != null);
    return failure;
  }

  @Override
  public void close() {
    stop();
  }

  private void awaitRunning(Supplier<Boolean> condition) {
    awaitUntil(() -> failure != null || condition.get());
    if (!condition.get() && failure != null) {
      throw new AssertionError("A task failed", failure);
    }
  }

  private static void awaitUntil(Supplier<Boolean> condition) {
    await()
        .atMost(DEADLINE)
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(10))
        .until(condition::get);
  }

  private void pollUntilInterrupted(SourceTask task) {
    try {
      while (!Thread.currentThread().isInterrupted()) {
        for (SourceRecord record : task.poll()) {
          if (dropped.test(record)) {
            task.commitRecord(record, null);
            continue;
          }
          if (!store(record)) {
            return;
          }
          TopicPartition partition = new TopicPartition(record.topic(), 0);
          task.commitRecord(record, new RecordMetadata(partition, 0, 0, 0, 0, 0));
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (RuntimeException e) {
      failure = e;
    }
  }

  private synchronized boolean store(SourceRecord record) {
    if (records.size() >= crashAt) {
      return false;
    }
    offsets.put(record.sourcePartition(), new HashMap<>(record.sourceOffset()));
    (record.headers().lastWithName("cdf.heartbeat") == null ? records : heartbeats).add(record);
    return true;
  }

  private static SourceTask newTask(SourceConnector connector) {
    try {
      return (SourceTask) connector.taskClass().getConstructor().newInstance();
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Connect could not make this task", e);
    }
  }

  private SourceTaskContext context(Map<String, String> taskConfig) {
    OffsetStorageReader reader =
        new OffsetStorageReader() {
          @Override
          public <T> Map<String, Object> offset(Map<String, T> partition) {
            return offsets.get(partition);
          }

          @Override
          public <T> Map<Map<String, T>, Map<String, Object>> offsets(
              Collection<Map<String, T>> partitions) {
            Map<Map<String, T>, Map<String, Object>> found = new HashMap<>();
            partitions.forEach(partition -> found.put(partition, offset(partition)));
            return found;
          }
        };
    return new SourceTaskContext() {
      @Override
      public Map<String, String> configs() {
        return taskConfig;
      }

      @Override
      public OffsetStorageReader offsetStorageReader() {
        return reader;
      }
    };
  }
}
