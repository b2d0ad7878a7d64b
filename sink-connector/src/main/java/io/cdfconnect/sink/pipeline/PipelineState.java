package io.cdfconnect.sink.pipeline;

import io.cdfconnect.common.client.Budget;
import io.cdfconnect.common.client.RetryPolicy;
import io.cdfconnect.sink.pipeline.batching.Batcher;
import io.cdfconnect.sink.pipeline.batching.MergedWrites;
import io.cdfconnect.sink.pipeline.batching.WriteOrder;
import io.cdfconnect.sink.pipeline.buffer.MemoryBudget;
import io.cdfconnect.sink.pipeline.buffer.RecordRetention;
import io.cdfconnect.sink.pipeline.dlq.BadMessages;
import io.cdfconnect.sink.pipeline.intake.Backlog;
import io.cdfconnect.sink.pipeline.intake.MappingChunk;
import io.cdfconnect.sink.pipeline.intake.MappingQueue;
import io.cdfconnect.sink.pipeline.offsets.OffsetTracker;
import io.cdfconnect.sink.pipeline.retry.Batch;
import io.cdfconnect.sink.pipeline.retry.HeldRefusals;
import io.cdfconnect.sink.pipeline.retry.RequestSlots;
import io.cdfconnect.sink.pipeline.retry.ResponseHandler;
import io.cdfconnect.sink.pipeline.retry.RetryQueue;
import io.cdfconnect.sink.spi.PipelineConfig;
import io.cdfconnect.sink.spi.Reply;
import io.cdfconnect.sink.spi.Write;
import java.util.Collection;
import java.util.List;
import java.util.function.ToIntFunction;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Connects the stages, which hold all of a task's state and decide what is sent when.
 *
 * <p>They have no thread, lock or clock, and make no call: {@link PipelineExecutor} brings those.
 * So a test can take them through any order of events.
 */
final class PipelineState {
  final MemoryBudget memory;
  final OffsetTracker offsets;
  final MappingQueue unmapped;
  final WriteOrder order;
  final BadMessages bad = new BadMessages();
  private final RetryQueue retries = new RetryQueue();
  private final Backlog backlog;
  private final Batcher batcher;
  private final RequestSlots slots;
  private final HeldRefusals held;
  private final ResponseHandler responses;
  private final long lingerNanos;
  private boolean resendsTurn;
  private boolean finishing;

  PipelineState(
      PipelineConfig config, ToIntFunction<Budget> concurrency, RetryPolicy policy, long now) {
    memory = new MemoryBudget(config.bufferBytes());
    lingerNanos = config.linger().toNanos();
    offsets = new OffsetTracker(memory);
    backlog = new Backlog(lingerNanos, now);
    batcher = new Batcher(config.bufferBytes());
    order = new WriteOrder(batcher, memory);
    unmapped = new MappingQueue(memory, order, bad);
    slots = new RequestSlots(concurrency, policy);
    held = new HeldRefusals(retries, config.maxRefusals());
    responses = new ResponseHandler(order, slots, retries, held, bad, policy);
  }

  void assign(Collection<TopicPartition> partitions) {
    partitions.forEach(offsets::assign);
    unmapped.assign(partitions);
  }

  /** Forgets the partitions' work. What is in flight is forgotten when it is settled. */
  void revoke(Collection<TopicPartition> partitions) {
    partitions.forEach(offsets::revoke);
    unmapped.revoke(partitions);
    bad.dropRevoked();
    held.dissolveRevoked();
    retries.dissolveRevoked();
    order.dropRevoked();
    retries.wake(order, !held.isEmpty());
  }

  void accept(List<RecordRetention.Received> poll, long now) {
    long before = memory.used();
    offsets.track(poll, now, unmapped::add);
    backlog.notePoll(poll.size(), memory.used() - before, now);
  }

  /** The next messages to map, if any. They must be admitted before the next. */
  @Nullable MappingChunk nextToMap() {
    return finishing ? null : unmapped.next();
  }

  /**
   * The next batch that is due and has a slot, which must come back to {@link #settle}. New batches
   * and resends take turns, so that neither keeps the other waiting.
   */
  @Nullable Batch nextToSend(long now) {
    if (held.releaseExpired(now)) {
      retries.wake(order, !held.isEmpty());
    }
    Batch batch = resendsTurn ? retries.take(slots, now) : newBatch(now);
    if (batch == null) {
      batch = resendsTurn ? newBatch(now) : retries.take(slots, now);
    }
    if (batch != null) {
      slots.occupy(batch, now);
      resendsTurn = batch.rank() == Batch.Rank.NEW;
    }
    return batch;
  }

  private @Nullable Batch newBatch(long now) {
    List<MergedWrites> items =
        batcher.take(budget -> slots.allow(budget, Batch.Rank.NEW, now), linger(now), now);
    items.forEach(order::advance);
    return items.isEmpty() ? null : new Batch(items);
  }

  /**
   * Returns how many points or items CDF stored.
   *
   * @throws org.apache.kafka.connect.errors.ConnectException when CDF refuses everything, or has
   *     failed for longer than the retry timeout
   */
  long settle(Batch batch, Reply<Write> reply, long now) {
    if (memory.isFull()) {
      // Reading is about to go on, so a part-filled batch can wait for it.
      backlog.expectMore(now);
    }
    long stored = responses.handle(batch, reply, now);
    retries.wake(order, !held.isEmpty());
    return stored;
  }

  /** Maps nothing more, and sends what is mapped without lingering. */
  void finish() {
    finishing = true;
  }

  /** Whether more messages are known to be waiting in Kafka. */
  boolean isBehind(long now) {
    return memory.isFull() || backlog.isExpected(now);
  }

  /** How long a part-filled batch waits, which depends on whether more writes are to come. */
  private long linger(long now) {
    if (finishing || (memory.isFull() && slots.isIdle() && !unmapped.canMap())) {
      return 0;
    }
    boolean underBacklog = isBehind(now) || !unmapped.isEmpty();
    return underBacklog ? lingerNanos * PipelineConfig.LINGERS_UNDER_BACKLOG : lingerNanos;
  }
}
