package io.cdfconnect.source.polling;

import io.cdfconnect.common.client.Threads;
import io.cdfconnect.common.metrics.Counter;
import io.cdfconnect.common.metrics.Gauge;
import io.cdfconnect.common.runtime.TaskRuntime;
import io.cdfconnect.source.feed.Feed;
import io.cdfconnect.source.feed.FeedContext;
import io.cdfconnect.source.feed.FeedPartition;
import io.cdfconnect.source.feed.SourceKeys;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.kafka.connect.errors.ConnectException;
import org.apache.kafka.connect.source.SourceRecord;
import org.apache.kafka.connect.storage.OffsetStorageReader;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Holds the threads and the queue of a source task that has started. One thread for each partition
 * fills the queue, and Connect's thread empties it, so Connect's thread never calls CDF.
 */
final class RunningTask implements AutoCloseable {
  private static final Logger log = LoggerFactory.getLogger(RunningTask.class);

  /** Connect stops a task only between polls. */
  private static final Duration POLL_TIMEOUT = Duration.ofMillis(250);

  private interface Work {
    void run() throws InterruptedException;
  }

  private final Feed feed;
  private final TaskRuntime runtime;
  private final OffsetStorageReader offsets;
  private final ExecutorService threads;
  private final PageQueue queue;
  private final Heartbeats heartbeats;
  private final List<PartitionReader> readers = new CopyOnWriteArrayList<>();
  private final AtomicBoolean dropSeen = new AtomicBoolean();
  private final boolean toleratesErrors;

  RunningTask(Feed feed, Map<String, String> props, OffsetStorageReader offsets) {
    this.feed = feed;
    this.offsets = offsets;
    runtime = new TaskRuntime(new SourceDefinition(feed), props);
    threads = Executors.newCachedThreadPool(runtime.threads("read"));
    queue = new PageQueue(bufferBytes(), runtime.metrics());
    heartbeats = new Heartbeats(runtime.config(), runtime.connectorName());
    toleratesErrors = "all".equalsIgnoreCase(props.get("errors.tolerance"));
  }

  void start() {
    if (toleratesErrors) {
      log.warn(
          "With errors.tolerance=all, Connect drops a record that it cannot convert or that Kafka"
              + " refuses, and the position moves past it. Watch the dropped-records metric, or"
              + " set errors.tolerance=none.");
    }
    runtime.metrics().watch(Gauge.BUFFER_BYTES, queue::bytes);
    runtime.metrics().watch(Gauge.BUFFER_CAPACITY_BYTES, this::bufferBytes);
    runtime.metrics().watch(Gauge.SOURCE_LAG_SECONDS, this::lagSeconds);
    spawn(heartbeats::watch);
    spawn(this::openPartitions);
  }

  List<SourceRecord> poll() throws InterruptedException {
    try {
      return queue.take(POLL_TIMEOUT);
    } catch (RuntimeException e) {
      throw runtime.failed(e);
    }
  }

  /** Takes note of a record that Kafka stored, or that Connect dropped. */
  void acknowledge(SourceRecord record, boolean stored) {
    if (Heartbeats.isHeartbeat(record)) {
      heartbeats.acknowledge(record, stored);
    } else if (!stored) {
      runtime.metrics().add(Counter.DROPPED_RECORDS, 1);
      if (toleratesErrors && dropSeen.compareAndSet(false, true)) {
        log.warn(
            "Connect dropped a record for {}: a transform filtered it out, or errors.tolerance=all"
                + " let it go. The dropped-records metric counts any more.",
            record.topic());
      }
    }
  }

  @Override
  public void close() {
    Threads.stop(threads);
    runtime.close();
  }

  private void openPartitions() {
    FeedContext context = new FeedContext(runtime, threads);
    List<? extends FeedPartition> partitions = feed.partitions(context);
    if (partitions.isEmpty()) {
      log.info("This task has nothing to read: tasks.max is above the number of partitions");
    }
    for (FeedPartition partition : partitions) {
      PartitionReader reader =
          new PartitionReader(feed, partition, context, offsets, queue, heartbeats);
      readers.add(reader);
      spawn(reader::run);
    }
  }

  /** Whatever ends a thread ends the task: a dead feed must not look healthy. */
  private void spawn(Work work) {
    threads.execute(
        () -> {
          try {
            work.run();
          } catch (InterruptedException | RuntimeException | Error e) {
            if (threads.isShutdown()) {
              log.debug("A thread ended as the task stopped", e);
            } else {
              queue.fail(
                  e instanceof ConnectException known
                      ? known
                      : new ConnectException("Reading from CDF failed: " + e, e));
            }
          }
        });
  }

  private long bufferBytes() {
    return runtime.config().getLong(SourceKeys.BUFFER_BYTES);
  }

  private long lagSeconds() {
    return readers.stream().mapToLong(reader -> reader.lag().toSeconds()).max().orElse(0);
  }
}
