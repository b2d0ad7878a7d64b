package io.cdfconnect.sink.pipeline.intake;

import io.cdfconnect.sink.pipeline.batching.PendingWrite;
import io.cdfconnect.sink.pipeline.batching.WriteOrder;
import io.cdfconnect.sink.pipeline.buffer.MemoryBudget;
import io.cdfconnect.sink.pipeline.dlq.BadMessages;
import io.cdfconnect.sink.pipeline.offsets.TrackedRecord;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Holds messages until they are mapped, and then passes on their writes and faults. */
public final class MappingQueue {
  /** The mapping thread takes messages of this much heap each time that it holds the lock. */
  private static final long CHUNK_BYTES = 256 * 1024;

  private final Deque<TrackedRecord> unmapped = new ArrayDeque<>();
  private final MemoryBudget memory;
  private final WriteOrder order;
  private final BadMessages bad;

  // The partitions that left or came since the last chunk, which the mapper has yet to hear of.
  private final Set<TopicPartition> revoked = new HashSet<>();
  private final Set<TopicPartition> assigned = new HashSet<>();

  private long unmappedBytes;
  private long nextSequence;

  public MappingQueue(MemoryBudget memory, WriteOrder order, BadMessages bad) {
    this.memory = memory;
    this.order = order;
    this.bad = bad;
  }

  public void add(TrackedRecord message) {
    unmapped.add(message);
    unmappedBytes += message.heapBytes();
  }

  public boolean isEmpty() {
    return unmapped.isEmpty();
  }

  /** Mapping can multiply a message's size, so only an eighth of the buffer may wait for it. */
  public boolean hasRoom() {
    return !memory.isFull() && unmappedBytes <= memory.capacity() / 8;
  }

  /** Mapping stops while the mapped messages alone fill the buffer. */
  public boolean canMap() {
    return !isEmpty() && memory.used() - unmappedBytes < memory.capacity();
  }

  /** The next messages to map, if any. They stay in the queue until they are admitted. */
  public @Nullable MappingChunk next() {
    if (!canMap()) {
      return null;
    }
    List<TrackedRecord> messages = new ArrayList<>();
    Iterator<TrackedRecord> all = unmapped.iterator();
    for (long bytes = 0; bytes < CHUNK_BYTES && all.hasNext(); ) {
      TrackedRecord message = all.next();
      bytes += message.heapBytes();
      messages.add(message);
    }
    Set<TopicPartition> left = Set.copyOf(revoked);
    Set<TopicPartition> came = Set.copyOf(assigned);
    revoked.clear();
    assigned.clear();
    return new MappingChunk(messages, nextSequence, mapper -> mapper.rebalanced(left, came));
  }

  /** Passes on what came of mapping a chunk. */
  public void admit(MappingChunk chunk) {
    for (TrackedRecord message : chunk.mapped) {
      unmappedBytes -= unmapped.remove().heapBytes();
      message.shrink();
    }
    for (PendingWrite pending : chunk.writes) {
      if (!pending.message().isRevoked()) {
        order.add(pending);
      }
    }
    nextSequence += chunk.writes.size();
    chunk.faults.forEach(bad::add);
    chunk.mapped.forEach(message -> message.release(0));
  }

  public void assign(Collection<TopicPartition> partitions) {
    assigned.addAll(partitions);
  }

  /** The partitions' messages are dropped when their turn comes. */
  public void revoke(Collection<TopicPartition> partitions) {
    partitions.forEach(assigned::remove);
    revoked.addAll(partitions);
  }
}
