package io.cdfconnect.sink.pipeline.batching;

import io.cdfconnect.sink.pipeline.batching.MergedWrites.State;
import io.cdfconnect.sink.pipeline.buffer.MemoryBudget;
import io.cdfconnect.sink.spi.BatchWriter;
import io.cdfconnect.sink.spi.BatchWriter.Merge;
import io.cdfconnect.sink.spi.Write;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Merges writes into items, and passes an item to the {@link Batcher} only when no earlier write
 * conflicts with it.
 *
 * <p>An item waits only for items whose oldest write is older than its own, so the oldest write of
 * all can always go.
 */
public final class WriteOrder {
  private final Map<Object, List<MergedWrites>> queues = new HashMap<>();
  private final ReferenceIndex references = new ReferenceIndex();
  private final Set<MergedWrites> blockedByReference = new LinkedHashSet<>();
  private final Batcher batcher;
  private final MemoryBudget memory;

  public WriteOrder(Batcher batcher, MemoryBudget memory) {
    this.batcher = batcher;
    this.memory = memory;
  }

  public void add(PendingWrite pending) {
    pending.message().hold(pending.heapBytes());
    references.add(pending);
    List<MergedWrites> queue =
        queues.computeIfAbsent(pending.write().identity(), unused -> new ArrayList<>(2));
    if (queue.isEmpty() || !join(queue.get(queue.size() - 1), pending)) {
      advance(new MergedWrites(queue, queue.size(), List.of(pending), memory));
    }
  }

  private boolean join(MergedWrites item, PendingWrite pending) {
    Merge merge = item.mergeWith(pending);
    if (merge == Merge.NEVER || references.block(pending)) {
      return false;
    } else if (item.state() == State.WAITING) {
      item.add(pending, merge);
    } else if (item.isHeldBack(pending.write())) {
      return false;
    } else {
      batcher.queueOf(pending.writer()).grow(item, pending, merge);
    }
    return true;
  }

  /** Looks again at the items that waited for other identities. Call it after writes settle. */
  public void advanceBlocked() {
    List<MergedWrites> blocked = List.copyOf(blockedByReference);
    blockedByReference.clear();
    blocked.forEach(this::advance);
  }

  /** Lets the waiting items of this item's identity go, in order, as far as they can. */
  public void advance(MergedWrites any) {
    for (int i = 0; i < any.queue.size(); i++) {
      if (any.queue.get(i).state() == State.WAITING && !release(any.queue.get(i))) {
        return;
      }
    }
  }

  private boolean release(MergedWrites item) {
    Consumer<MergedWrites> sendAlone = item.sendAlone();
    if (item.isHeldBack(null) || (sendAlone == null && hasReady(item.queue))) {
      return false;
    }
    // Only the oldest member can be blocked, because a write that is blocked joins no item.
    if (references.block(item.oldest())) {
      blockedByReference.add(item);
      return false;
    }
    BatchWriter<Write> writer = item.oldest().writer();
    if (sendAlone == null) {
      batcher.queueOf(writer).add(item);
    } else {
      // A half can outgrow the whole, when it ends in a write that the whole replaced.
      item.take(item.membersThatFit(writer.limits().points(), writer.limits().bytes()));
      sendAlone.accept(item);
    }
    return true;
  }

  /** Only one item of an identity may be ready, because no request names an identity twice. */
  private static boolean hasReady(List<MergedWrites> queue) {
    return queue.size() > 1 && queue.stream().anyMatch(item -> item.state() == State.READY);
  }

  /**
   * Notes whether an item's last try met a transient fault. While it did, all later writes to its
   * identity wait, so that they do not carry the trouble into other batches.
   */
  public void setFailing(MergedWrites item, boolean failing) {
    item.setFailing(failing);
    advance(item);
  }

  /**
   * Cuts an item that CDF did not take in two. Returns false if it is a single write.
   *
   * @param sendAlone gets each half when it is free to go; with null, the halves join new batches
   */
  public boolean halve(MergedWrites item, @Nullable Consumer<MergedWrites> sendAlone) {
    if (item.members().size() == 1) {
      return false;
    }
    item.halve(sendAlone);
    advance(item);
    return true;
  }

  /** Settles the writes of an item that was in a batch. */
  public void finish(MergedWrites item) {
    item.members().forEach(this::untrack);
    item.leaveQueue();
    if (item.queue.isEmpty()) {
      queues.remove(item.last().identity());
    }
    advance(item);
  }

  /** Forgets the writes of revoked partitions, except those in a batch. */
  public void dropRevoked() {
    batcher.clear();
    queues.values().stream()
        .flatMap(List::stream)
        .filter(item -> item.state() == State.WAITING && item.hasRevoked())
        .toList()
        .forEach(this::dropRevoked);
    queues.values().removeIf(List::isEmpty);
    queues.values().forEach(queue -> advance(queue.get(0)));
  }

  private void dropRevoked(MergedWrites item) {
    List<PendingWrite> kept =
        item.members().stream().filter(p -> !p.message().isRevoked()).toList();
    item.members().stream().filter(p -> p.message().isRevoked()).forEach(this::untrack);
    item.reset(kept);
    if (kept.isEmpty()) {
      item.leaveQueue();
    }
    // Two writes that were joined through a dropped one may not merge by themselves.
    for (int i = kept.size() - 1; i > 0; i--) {
      if (kept.get(i).writer().merge(kept.get(i - 1).write(), kept.get(i).write()) == Merge.NEVER) {
        item.cut(i);
      }
    }
  }

  public boolean isEmpty() {
    return queues.isEmpty();
  }

  /** The sequence number of the oldest unsettled write. It takes a pass over all identities. */
  public long oldestSequence() {
    return queues.values().stream()
        .mapToLong(queue -> queue.get(0).oldest().sequence())
        .min()
        .orElse(Long.MAX_VALUE);
  }

  private void untrack(PendingWrite pending) {
    references.remove(pending);
    pending.message().release(pending.heapBytes());
  }
}
