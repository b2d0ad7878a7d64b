package io.cdfconnect.sink.pipeline;

import org.apache.kafka.connect.sink.SinkRecord;
import org.jspecify.annotations.Nullable;

/** A Kafka message that is not yet settled. The {@link Ledger} keeps its fields. */
final class Message {
  final Ledger.Partition partition;
  final long offset;
  final long arrivedNanos;

  /** Kept until the message settles if it may become a dead letter, else until it is mapped. */
  @Nullable SinkRecord record;

  long heapBytes;

  /** What it still waits for: being mapped, each of its writes, its dead letter. */
  int holds = 1;

  boolean reported;
  @Nullable Message previous;
  @Nullable Message next;

  Message(Ledger.Partition partition, SinkRecord record, long heapBytes, long arrivedNanos) {
    this.partition = partition;
    this.offset = record.originalKafkaOffset();
    this.record = record;
    this.heapBytes = heapBytes;
    this.arrivedNanos = arrivedNanos;
  }

  /** Whether the partition went to another task, which will read this message again. */
  boolean revoked() {
    return partition.revoked;
  }

  /** Where the message is in Kafka, under the names it had before any transformation. */
  String coordinates() {
    return "topic %s, partition %s, offset %s"
        .formatted(partition.id.topic(), partition.id.partition(), offset);
  }
}
