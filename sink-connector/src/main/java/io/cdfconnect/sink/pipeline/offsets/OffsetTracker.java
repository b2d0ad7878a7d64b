package io.cdfconnect.sink.pipeline.offsets;

import io.cdfconnect.sink.pipeline.buffer.MemoryBudget;
import io.cdfconnect.sink.pipeline.buffer.PackedRecords;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.connect.sink.SinkRecord;
import org.jspecify.annotations.Nullable;

/** Knows which messages are unsettled, and so which offsets may be committed. */
public final class OffsetTracker {
  private final Map<TopicPartition, Assignment> partitions = new HashMap<>();
  private final MemoryBudget memory;
  private @Nullable Arrival recent;

  /** What the messages that one poll brought from one partition share. */
  record Arrival(Assignment partition, long nanos) {}

  /** One partition, from when it is assigned to the task until it is revoked. */
  final class Assignment {
    final TopicPartition id;
    final MemoryBudget budget = memory;

    /** Closes the ring of unsettled messages: it follows the newest and precedes the oldest. */
    private final TrackedRecord end;

    /** The threads that send requests read this without the task's lock. */
    private volatile boolean revoked;

    private Assignment(TopicPartition id) {
      this.id = id;
      this.end = new TrackedRecord(new Arrival(this, 0), Long.MAX_VALUE);
    }

    boolean isRevoked() {
      return revoked;
    }

    private boolean holds(SinkRecord record) {
      return !revoked
          && id.partition() == record.originalKafkaPartition()
          && id.topic().equals(record.originalTopic());
    }
  }

  public OffsetTracker(MemoryBudget memory) {
    this.memory = memory;
  }

  public void assign(TopicPartition id) {
    partitions.computeIfAbsent(id, Assignment::new);
  }

  public void revoke(TopicPartition id) {
    Assignment partition = partitions.remove(id);
    if (partition != null) {
      partition.revoked = true;
    }
  }

  /** Starts to track a message, with one hold on it that the caller has to release. */
  public TrackedRecord track(
      SinkRecord record, PackedRecords.@Nullable Entry packed, long heapBytes, long now) {
    Arrival arrival = recent;
    if (arrival == null || arrival.nanos != now || !arrival.partition.holds(record)) {
      TopicPartition id =
          new TopicPartition(record.originalTopic(), record.originalKafkaPartition());
      arrival = new Arrival(partitions.computeIfAbsent(id, Assignment::new), now);
      recent = arrival;
    }
    TrackedRecord message = new TrackedRecord(arrival, record.originalKafkaOffset());
    message.linkBefore(arrival.partition.end);
    message.keep(packed == null ? record : packed, heapBytes);
    return message;
  }

  /**
   * Returns the offset of each assigned partition's oldest unsettled message. With none, it is
   * Connect's own position, which also covers messages that a transformation dropped.
   */
  public Map<TopicPartition, OffsetAndMetadata> committable(
      Map<TopicPartition, OffsetAndMetadata> delivered) {
    Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();
    delivered.forEach(
        (id, position) -> {
          Assignment partition = partitions.get(id);
          if (partition != null) {
            long oldest = partition.end.nextOffset();
            offsets.put(id, oldest >= position.offset() ? position : new OffsetAndMetadata(oldest));
          }
        });
    return offsets;
  }
}
