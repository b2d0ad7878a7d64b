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
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Merges writes into items, and passes an item to the {@link Batcher} only when no earlier write
 * conflicts with it.
 *
 * <p>An item waits only for items whose oldest write is older than its own, so the oldest write of
 * all can always go.
 */
public final class WriteOrder {
  private final Map<Object, KeyQueue> queues = new HashMap<>();
  private final ReferenceIndex references = new ReferenceIndex();
  private final Set<KeyQueue> blockedByReference = new LinkedHashSet<>();
  private final Batcher batcher;
  private final Function<Object, KeyQueue> newQueue;

  public WriteOrder(Batcher batcher, MemoryBudget memory) {
    this.newQueue = unused -> new KeyQueue(memory);
    this.batcher = batcher;
  }

  public void add(BatchWriter<Write> writer, PendingWrite pending) {
    track(pending);
    KeyQueue queue = queues.computeIfAbsent(pending.write().identity(), newQueue);
    if (queue.size() == 0 || !joinNewest(queue, writer, pending)) {
      queue.add(writer, pending);
      advance(queue);
    }
  }

  private boolean joinNewest(KeyQueue queue, BatchWriter<Write> writer, PendingWrite pending) {
    int index = queue.size() - 1;
    MergedWrites item = queue.get(index);
    Merge merge = item.mergeWith(writer, pending.write());
    if (merge == Merge.NEVER || references.block(pending)) {
      return false;
    }
    if (item.state() == State.WAITING) {
      item.add(pending, merge);
      return true;
    }
    long from = Math.min(item.firstTime(), pending.write().first());
    long to = Math.max(item.lastTime(), pending.write().last());
    if (queue.holdsBack(index, from, to)) {
      return false;
    }
    batcher.grow(item, pending, merge);
    return true;
  }

  /** Lets the later items of these items' identities go, as far as they can. */
  public void advanceBehind(List<MergedWrites> items) {
    items.forEach(item -> advance(item.queue));
  }

  /** Looks again at the items that waited for other identities. Call it after writes settle. */
  public void advanceBlocked() {
    List<KeyQueue> blocked = List.copyOf(blockedByReference);
    blockedByReference.clear();
    blocked.forEach(this::advance);
  }

  private void advance(KeyQueue queue) {
    for (int i = 0; i < queue.size(); i++) {
      if (queue.get(i).state() == State.WAITING && !release(queue, i)) {
        return;
      }
    }
  }

  private boolean release(KeyQueue queue, int index) {
    MergedWrites item = queue.get(index);
    Consumer<MergedWrites> sendAlone = item.sendAlone();
    if (queue.holdsBack(index, item.firstTime(), item.lastTime())
        || (sendAlone == null && queue.hasReady())) {
      return false;
    }
    // Only the oldest member can be blocked, because a write that is blocked joins no item.
    if (references.block(item.oldest())) {
      blockedByReference.add(queue);
      return false;
    }
    if (sendAlone == null) {
      batcher.add(item);
    } else {
      // A half can outgrow the whole, when it ends in a write that the whole replaced.
      item.take(item.membersThatFit(new BatchSize()));
      sendAlone.accept(item);
    }
    return true;
  }

  /**
   * Notes whether an item's last try met a transient fault. While it did, all later writes to its
   * identity wait, so that they do not carry the trouble into other batches.
   */
  public void setFailing(MergedWrites item, boolean failing) {
    item.setFailing(failing);
    if (!failing) {
      advance(item.queue);
    }
  }

  /**
   * Cuts an item that CDF did not take in two. Returns false if it is one write that cannot be cut.
   *
   * @param sendAlone gets each half when it is free to go; with null, the halves join new batches
   */
  public boolean halve(MergedWrites item, @Nullable Consumer<MergedWrites> sendAlone) {
    if (item.members().size() == 1) {
      PendingWrite whole = item.oldest();
      List<PendingWrite> parts = new ArrayList<>();
      for (Write part : item.writer().split(whole.write())) {
        parts.add(new PendingWrite(part, whole.message(), whole.sequence(), false));
      }
      if (parts.size() < 2) {
        return false;
      }
      parts.forEach(this::track);
      untrack(whole);
      item.reset(parts);
    }
    item.halve(sendAlone);
    advance(item.queue);
    return true;
  }

  /** Settles the writes of an item that was in a batch. */
  public void finish(MergedWrites item) {
    item.members().forEach(this::untrack);
    KeyQueue queue = item.queue;
    queue.remove(item);
    if (queue.size() == 0) {
      queues.remove(item.last().identity());
    } else {
      advance(queue);
    }
  }

  /** Forgets the writes of revoked partitions, except those in a batch. */
  public void dropRevoked() {
    batcher.clear();
    for (KeyQueue queue : queues.values()) {
      for (int i = queue.size() - 1; i >= 0; i--) {
        if (queue.get(i).state() == State.WAITING && queue.get(i).hasRevoked()) {
          dropRevoked(queue.get(i));
        }
      }
    }
    queues.values().removeIf(queue -> queue.size() == 0);
    queues.values().forEach(this::advance);
  }

  private void dropRevoked(MergedWrites item) {
    List<PendingWrite> kept = new ArrayList<>();
    for (PendingWrite pending : item.members()) {
      if (pending.message().isRevoked()) {
        untrack(pending);
      } else {
        kept.add(pending);
      }
    }
    item.reset(kept);
    if (kept.isEmpty()) {
      item.queue.remove(item);
    }
    // Two writes that were joined through a dropped one may not merge by themselves.
    for (int i = kept.size() - 1; i > 0; i--) {
      if (item.writer().merge(kept.get(i - 1).write(), kept.get(i).write()) == Merge.NEVER) {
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

  private void track(PendingWrite pending) {
    pending.message().hold(pending.heapBytes());
    references.add(pending);
  }

  private void untrack(PendingWrite pending) {
    references.remove(pending);
    pending.message().release(pending.heapBytes());
  }
}
