package io.cdfconnect.sink.pipeline.offsets;

import static java.util.Objects.requireNonNull;

import io.cdfconnect.sink.pipeline.buffer.PackedRecords;
import io.cdfconnect.sink.pipeline.buffer.RecordRetention.Received;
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
  private @Nullable SinkRecord record;
  private boolean keepsRecord;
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

  TrackedRecord(OffsetTracker.Arrival arrival, Received received) {
    this(arrival, received.record().originalKafkaOffset());
    keepsRecord = received.keep();
    packedIndex = received.index();
    keep(received.record(), received.heapBytes());
    next = arrival.partition().end;
    previous = next.previous;
    previous.next = this;
    next.previous = this;
  }

  /** Keeps the message unsettled, and charges for these bytes, until {@link #release}. */
  public void hold(long bytes) {
    holds++;
    arrival.partition().budget.add(bytes);
  }

  /** Undoes one {@link #hold}. The last release settles the message. */
  public void release(long bytes) {
    arrival.partition().budget.add(-bytes);
    if (--holds == 0) {
      keep(null, 0);
      holdBlock(-1);
      previous.next = next;
      next.previous = previous;
      previous = this;
      next = this;
    }
  }

  /**
   * Lets go of Connect's record once it is mapped, unless a dead letter would need it. Its block is
   * charged only from here on, or the block of a waiting message could fill the buffer for good.
   */
  public void shrink() {
    holdBlock(1);
    if (!keepsRecord) {
      keep(null, OWN_BYTES);
    }
  }

  private void keep(@Nullable SinkRecord kept, long bytes) {
    int charge = (int) Math.min(bytes, Integer.MAX_VALUE);
    arrival.partition().budget.add(charge - chargedBytes);
    chargedBytes = charge;
    record = kept;
  }

  private void holdBlock(int count) {
    if (arrival.block() != null) {
      arrival.block().addHolders(count, arrival.partition().budget);
    }
  }

  /** Returns true only the first time, because a message is reported once. */
  public boolean markReported() {
    boolean first = !reported;
    reported = true;
    return first;
  }

  /** Connect's own record, or one that the converters turn into the same bytes. */
  public SinkRecord content() {
    return record != null
        ? record
        : requireNonNull(arrival.block()).unpack(packedIndex, arrival.partition().id, offset);
  }

  /** The heap that the message keeps alive without its writes. */
  public long heapBytes() {
    PackedRecords block = record == null ? arrival.block() : null;
    return chargedBytes + (block == null ? 0L : block.heapBytesPerRecord());
  }

  public long arrivedNanos() {
    return arrival.nanos();
  }

  /** Whether the partition went to another task, which will read this message again. */
  public boolean isRevoked() {
    return arrival.partition().revoked;
  }

  /** Where the message is in Kafka, under the names it had before any transformation. */
  public String coordinates() {
    TopicPartition id = arrival.partition().id;
    return "topic %s, partition %s, offset %s".formatted(id.topic(), id.partition(), offset);
  }

  long nextOffset() {
    return next.offset;
  }
}
