package io.cdfconnect.sink.pipeline;

import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.connect.sink.SinkRecord;
import org.jspecify.annotations.Nullable;

/** Knows which messages are unsettled, and so which offsets may be committed. */
final class Ledger {

  /**
   * One assignment of a partition. Its unsettled messages are linked in offset order, so that those
   * which settle behind a slow one cost no memory.
   */
  static final class Partition {
    final TopicPartition id;
    boolean revoked;
    private @Nullable Message oldest;
    private @Nullable Message newest;

    private Partition(TopicPartition id) {
      this.id = id;
    }

    private boolean holds(SinkRecord record) {
      return !revoked
          && id.partition() == record.originalKafkaPartition()
          && id.topic().equals(record.originalTopic());
    }
  }

  private final Map<TopicPartition, Partition> partitions = new HashMap<>();
  private final Buffer buffer;
  private @Nullable Partition recent;

  Ledger(Buffer buffer) {
    this.buffer = buffer;
  }

  Partition assign(TopicPartition id) {
    return partitions.computeIfAbsent(id, Partition::new);
  }

  void revoke(TopicPartition id) {
    Partition partition = partitions.remove(id);
    if (partition != null) {
      partition.revoked = true;
    }
  }

  /** Starts to track a message, with one hold on it for the caller. */
  Message open(SinkRecord record, long heapBytes, long now) {
    Partition partition = recent;
    if (partition == null || !partition.holds(record)) {
      partition =
          assign(new TopicPartition(record.originalTopic(), record.originalKafkaPartition()));
      recent = partition;
    }
    Message message = new Message(partition, record, heapBytes, now);
    message.previous = partition.newest;
    if (partition.newest == null) {
      partition.oldest = message;
    } else {
      partition.newest.next = message;
    }
    partition.newest = message;
    buffer.add(heapBytes);
    return message;
  }

  /** Keeps a message unsettled until the matching {@link #release}. */
  void hold(Message message, long heapBytes) {
    message.holds++;
    buffer.add(heapBytes);
  }

  void release(Message message, long heapBytes) {
    buffer.add(-heapBytes);
    if (--message.holds == 0) {
      keep(message, null, 0);
      unlink(message);
    }
  }

  /** Replaces the message's content, which only mapping and dead letters need, and its charge. */
  void keep(Message message, @Nullable SinkRecord record, long heapBytes) {
    buffer.add(heapBytes - message.heapBytes);
    message.heapBytes = heapBytes;
    message.record = record;
  }

  /**
   * For each assigned partition, the offset of its oldest unsettled message. With none, it is
   * Connect's own position, which also covers messages that a transformation dropped.
   */
  Map<TopicPartition, OffsetAndMetadata> committable(
      Map<TopicPartition, OffsetAndMetadata> delivered) {
    Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();
    delivered.forEach(
        (id, position) -> {
          Partition partition = partitions.get(id);
          if (partition != null) {
            Message oldest = partition.oldest;
            offsets.put(
                id,
                oldest == null || oldest.offset >= position.offset()
                    ? position
                    : new OffsetAndMetadata(oldest.offset));
          }
        });
    return offsets;
  }

  private static void unlink(Message message) {
    Partition partition = message.partition;
    if (message.previous == null) {
      partition.oldest = message.next;
    } else {
      message.previous.next = message.next;
    }
    if (message.next == null) {
      partition.newest = message.previous;
    } else {
      message.next.previous = message.previous;
    }
    message.previous = null;
    message.next = null;
  }
}
