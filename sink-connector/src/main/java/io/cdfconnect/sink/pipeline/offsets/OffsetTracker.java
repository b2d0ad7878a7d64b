package io.cdfconnect.sink.pipeline.offsets;

import io.cdfconnect.sink.pipeline.buffer.MemoryBudget;
import io.cdfconnect.sink.pipeline.buffer.PackedRecords;
import io.cdfconnect.sink.pipeline.buffer.RecordRetention.Received;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.connect.sink.SinkRecord;
import org.jspecify.annotations.Nullable;

/** Knows which messages are unsettled, and so which offsets may be committed. */
public final class OffsetTracker {
  private final Map<TopicPartition, Assignment> partitions = new HashMap<>();
  private final MemoryBudget memory;

  /** What successive messages of one poll share. */
  record Arrival(Assignment partition, long nanos, @Nullable PackedRecords block) {
    private boolean covers(Received next) {
      return Objects.equals(block, next.block())
          && partition.id.partition() == next.record().originalKafkaPartition()
          && partition.id.topic().equals(next.record().originalTopic());
    }
  }

  /** One partition, from when it is assigned to the task until it is revoked. */
  final class Assignment {
    final TopicPartition id;
    final MemoryBudget budget = memory;

    /** Closes the ring of unsettled messages: it follows the newest and precedes the oldest. */
    final TrackedRecord end = new TrackedRecord(new Arrival(this, 0, null), Long.MAX_VALUE);

    /** The thread that maps reads this without the task's lock. */
    volatile boolean revoked;

    private Assignment(TopicPartition id) {
      this.id = id;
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

  /** Starts to track one poll's messages, each with a hold that the receiver has to release. */
  public void track(List<Received> poll, long now, Consumer<TrackedRecord> receiver) {
    Arrival arrival = null;
    for (Received received : poll) {
      SinkRecord record = received.record();
      if (arrival == null || !arrival.covers(received)) {
        TopicPartition id =
            new TopicPartition(record.originalTopic(), record.originalKafkaPartition());
        arrival =
            new Arrival(partitions.computeIfAbsent(id, Assignment::new), now, received.block());
      }
      receiver.accept(new TrackedRecord(arrival, received));
    }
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
