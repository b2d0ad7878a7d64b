package io.cdfconnect.sink.pipeline.intake;

import io.cdfconnect.sink.pipeline.batching.WriteOrder;
import io.cdfconnect.sink.pipeline.buffer.MemoryBudget;
import io.cdfconnect.sink.pipeline.dlq.BadMessages;
import io.cdfconnect.sink.pipeline.dlq.RecordRetention;
import io.cdfconnect.sink.pipeline.offsets.TrackedRecord;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Holds messages until they are mapped, and then passes on their writes and faults. */
public final class MappingQueue {
  /** The mapping thread takes messages of this much heap each time that it holds the lock. */
  private static final long CHUNK_BYTES = 256 * 1024;

  private final Deque<TrackedRecord> unmapped = new ArrayDeque<>();
  private final MemoryBudget memory;
  private final RecordRetention retention;
  private final WriteOrder order;
  private final BadMessages bad;

  /** This includes the chunk that is being mapped. */
  private long unmappedBytes;

  private long nextSequence;
  private Rebalance untold = new Rebalance();

  public MappingQueue(
      MemoryBudget memory, RecordRetention retention, WriteOrder order, BadMessages bad) {
    this.memory = memory;
    this.retention = retention;
    this.order = order;
    this.bad = bad;
  }

  public void add(TrackedRecord message) {
    unmapped.add(message);
    unmappedBytes += message.heapBytes();
  }

  public boolean isEmpty() {
    return unmappedBytes == 0;
  }

  /** Mapping can multiply a message's size, so only an eighth of the buffer may wait for it. */
  public boolean hasRoom() {
    return !memory.isFull() && unmappedBytes <= memory.capacity() / 8;
  }

  /** Mapping stops while the mapped messages alone fill the buffer. */
  public boolean canMap() {
    return !isEmpty() && memory.used() - unmappedBytes < memory.capacity();
  }

  /** Takes the next messages to map, if any. They must be admitted before more are taken. */
  public @Nullable MappingChunk take() {
    if (unmapped.isEmpty() || !canMap()) {
      return null;
    }
    List<TrackedRecord> messages = new ArrayList<>();
    for (long bytes = 0; bytes < CHUNK_BYTES && !unmapped.isEmpty(); ) {
      TrackedRecord message = unmapped.remove();
      bytes += message.heapBytes();
      messages.add(message);
    }
    MappingChunk chunk = new MappingChunk(messages, nextSequence, untold);
    untold = new Rebalance();
    return chunk;
  }

  /** Passes on what came of mapping a chunk. */
  public void admit(MappingChunk chunk) {
    for (TrackedRecord message : chunk.messages()) {
      unmappedBytes -= message.heapBytes();
      retention.afterMapping(message);
    }
    nextSequence += chunk.passWritesTo(order);
    chunk.faults().forEach(bad::add);
    chunk.messages().forEach(message -> message.release(0));
    for (int i = chunk.unmapped().size() - 1; i >= 0; i--) {
      unmapped.addFirst(chunk.unmapped().get(i));
    }
    if (!chunk.unmapped().isEmpty()) {
      dropRevoked();
    }
  }

  /** The mapper hears of the partitions before it gets the next messages. */
  public void assign(Collection<TopicPartition> partitions) {
    untold.assign(partitions);
  }

  /** Drops the partitions' messages, which must have been marked as revoked. */
  public void revoke(Collection<TopicPartition> partitions) {
    untold.revoke(partitions);
    dropRevoked();
  }

  private void dropRevoked() {
    for (TrackedRecord message : unmapped) {
      if (message.isRevoked()) {
        unmappedBytes -= message.heapBytes();
        message.release(0);
      }
    }
    unmapped.removeIf(TrackedRecord::isRevoked);
  }
}
