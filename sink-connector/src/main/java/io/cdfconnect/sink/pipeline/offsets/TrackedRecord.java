package io.cdfconnect.sink.pipeline.offsets;

import static java.util.Objects.requireNonNull;

import io.cdfconnect.sink.pipeline.buffer.MemoryBudget;
import io.cdfconnect.sink.pipeline.buffer.PackedRecords;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.connect.sink.SinkRecord;
import org.jspecify.annotations.Nullable;

/**
 * A Kafka message that is not yet settled. It counts what it still waits for: being mapped, each of
 * its writes, and its dead letter. Until then it is charged to the memory budget, and is linked
 * into its partition's ring in offset order, so that messages which settle behind a slow one cost
 * no memory.
 */
public final class TrackedRecord {
  /** The heap of this object. A buffer holds 200,000 of them, so its fields are narrow. */
  private static final int OWN_BYTES = 48;

  private final OffsetTracker.Arrival arrival;
  private final long offset;

  /** Connect's record, or its {@link PackedRecords.Entry} and later just its block, or null. */
  private @Nullable Object content;

  private short packedIndex;
  private int chargedBytes;
  private int holds = 1;
  private boolean reported;
  private TrackedRecord previous = this;
  private TrackedRecord next = this;

  TrackedRecord(OffsetTracker.Arrival arrival, long offset) {
    this.arrival = arrival;
    this.offset = offset;
  }

  /** Keeps the message unsettled, and charges for these bytes, until {@link #release}. */
  public void hold(long bytes) {
    holds++;
    budget().add(bytes);
  }

  /** Undoes one {@link #hold}. The last release settles the message. */
  public void release(long bytes) {
    budget().add(-bytes);
    if (--holds == 0) {
      keep(null, 0);
      previous.next = next;
      next.previous = previous;
      previous = this;
      next = this;
    }
  }

  /** Lets go of the content, which only mapping and dead letters need. */
  public void dropContent() {
    keep(null, OWN_BYTES);
  }

  /** Lets go of Connect's record if it has been packed. */
  public void keepOnlyPacked() {
    if (content instanceof PackedRecords.Entry entry) {
      keep(entry.block(), OWN_BYTES);
      entry.block().hold(budget());
      packedIndex = entry.index();
    }
  }

  void keep(@Nullable Object newContent, long bytes) {
    if (content instanceof PackedRecords block) {
      block.release(budget());
    }
    int charge = (int) Math.min(bytes, Integer.MAX_VALUE);
    budget().add(charge - chargedBytes);
    chargedBytes = charge;
    content = newContent;
  }

  /** Returns true only the first time, because a message is reported once. */
  public boolean markReported() {
    boolean first = !reported;
    reported = true;
    return first;
  }

  /** Connect's own record, or one that the converters turn into the same bytes. */
  public SinkRecord content() {
    if (content instanceof PackedRecords.Entry entry) {
      return entry.record();
    }
    return content instanceof PackedRecords block
        ? block.unpack(packedIndex, arrival.partition().id, offset)
        : (SinkRecord) requireNonNull(content);
  }

  /** The heap that the message keeps alive without its writes. */
  public long heapBytes() {
    return chargedBytes
        + (content instanceof PackedRecords block ? block.heapBytesPerRecord() : 0L);
  }

  public long arrivedNanos() {
    return arrival.nanos();
  }

  /** Whether the partition went to another task, which will read this message again. */
  public boolean isRevoked() {
    return arrival.partition().isRevoked();
  }

  /** Where the message is in Kafka, under the names it had before any transformation. */
  public String coordinates() {
    TopicPartition id = arrival.partition().id;
    return "topic %s, partition %s, offset %s".formatted(id.topic(), id.partition(), offset);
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

  private MemoryBudget budget() {
    return arrival.partition().budget;
  }
}
