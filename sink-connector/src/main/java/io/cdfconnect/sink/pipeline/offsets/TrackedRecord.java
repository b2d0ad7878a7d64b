package io.cdfconnect.sink.pipeline.offsets;

import static java.util.Objects.requireNonNull;

import org.apache.kafka.connect.sink.SinkRecord;
import org.jspecify.annotations.Nullable;

/**
 * A Kafka message that is not yet settled. It counts what it still waits for: being mapped, each of
 * its writes, and its dead letter. Until then it is charged to the memory budget, and is linked
 * into its partition's ring in offset order, so that messages which settle behind a slow one cost
 * no memory.
 */
public final class TrackedRecord {
  private final OffsetTracker.Assignment partition;
  private final long offset;
  private final long arrivedNanos;
  private @Nullable SinkRecord content;
  private long heapBytes;
  private int holds = 1;
  private boolean reported;
  private TrackedRecord previous = this;
  private TrackedRecord next = this;

  TrackedRecord(OffsetTracker.Assignment partition, long offset, long arrivedNanos) {
    this.partition = partition;
    this.offset = offset;
    this.arrivedNanos = arrivedNanos;
  }

  /** Keeps the message unsettled, and charges for these bytes, until {@link #release}. */
  public void hold(long bytes) {
    holds++;
    partition.budget.add(bytes);
  }

  /** Undoes one {@link #hold}. The last release settles the message. */
  public void release(long bytes) {
    partition.budget.add(-bytes);
    if (--holds == 0) {
      keep(null, 0);
      previous.next = next;
      next.previous = previous;
      previous = this;
      next = this;
    }
  }

  /** Replaces the content, which only mapping and dead letters need, and the charge for it. */
  public void keep(@Nullable SinkRecord record, long bytes) {
    partition.budget.add(bytes - heapBytes);
    heapBytes = bytes;
    content = record;
  }

  /** Returns true only the first time, because a message is reported once. */
  public boolean markReported() {
    boolean first = !reported;
    reported = true;
    return first;
  }

  public SinkRecord content() {
    return requireNonNull(content);
  }

  /** The heap that the content keeps alive. */
  public long heapBytes() {
    return heapBytes;
  }

  public long arrivedNanos() {
    return arrivedNanos;
  }

  /** Whether the partition went to another task, which will read this message again. */
  public boolean isRevoked() {
    return partition.isRevoked();
  }

  /** Where the message is in Kafka, under the names it had before any transformation. */
  public String coordinates() {
    return "topic %s, partition %s, offset %s"
        .formatted(partition.id.topic(), partition.id.partition(), offset);
  }

  void linkBefore(TrackedRecord successor) {
    previous = successor.previous;
    next = successor;
    previous.next = this;
    successor.previous = this;
  }

  long nextOffset() {
    return next.offset;
  }
}
