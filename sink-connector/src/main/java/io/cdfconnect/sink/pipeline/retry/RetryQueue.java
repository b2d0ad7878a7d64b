package io.cdfconnect.sink.pipeline.retry;

import io.cdfconnect.sink.pipeline.batching.MergedWrites;
import io.cdfconnect.sink.pipeline.batching.WriteOrder;
import io.cdfconnect.sink.pipeline.retry.Batch.Rank;
import io.cdfconnect.sink.pipeline.retry.Batch.Waiting;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Holds the batches that go again. They back off here, without a request slot.
 *
 * <p>The search for a culprit goes depth first, so that it soon reaches lone items, and a refusal
 * of everything shows after some dozens of requests rather than thousands.
 */
public final class RetryQueue {
  private final Deque<Batch> queue = new ArrayDeque<>();

  /** These were refused for a missing target, which an earlier write may yet create. */
  private final Queue<Batch> waiting =
      new PriorityQueue<>(Comparator.comparingLong(Batch::sequence));

  void add(Batch batch) {
    if (batch.waiting() != Waiting.NO) {
      waiting.add(batch);
    } else if (batch.isUrgent()) {
      queue.addFirst(batch);
    } else {
      queue.addLast(batch);
    }
  }

  /** Adds the halves of a batch of several items, which has their history already. */
  void addHalves(Batch whole) {
    List<MergedWrites> items = new ArrayList<>(whole.items());
    items.sort(Comparator.comparingLong(item -> item.oldest().sequence()));
    Batch older = whole.with(items.subList(0, items.size() / 2));
    Batch newer = whole.with(items.subList(items.size() / 2, items.size()));
    (whole.isUrgent() ? List.of(newer, older) : List.of(older, newer)).forEach(this::add);
  }

  /** Moves a failed half's twin to the front, since its success shows that CDF takes writes. */
  void favourOtherHalf(Batch half) {
    List<Batch> twins = queue.stream().filter(half::isOtherHalfOf).toList();
    queue.removeIf(half::isOtherHalfOf);
    twins.forEach(queue::addFirst);
  }

  /**
   * Lets the waiting batch go that holds the oldest unsettled write. While an item is held or
   * stuck, the wait can be long, so the search goes on until only the culprits are left waiting.
   */
  public void wake(WriteOrder order, boolean anyHeld) {
    if (!waiting.isEmpty() && waiting.element().sequence() <= order.oldestSequence()) {
      queue.addFirst(waiting.remove());
    }
    if (!waiting.isEmpty() && (anyHeld || queue.stream().anyMatch(RetryQueue::isStuckItem))) {
      Predicate<Batch> isSuspect = batch -> batch.waiting() == Waiting.AS_SUSPECT;
      List<Batch> suspects = waiting.stream().filter(isSuspect).toList();
      waiting.removeIf(isSuspect);
      for (Batch batch : suspects) {
        if (batch.items().size() == 1 || batch.faults() > 0) {
          add(batch.withWaiting(Waiting.NO));
        } else {
          addHalves(batch.forHalves(Waiting.NO, 0));
        }
      }
    }
  }

  private static boolean isStuckItem(Batch batch) {
    return batch.rank() == Rank.STUCK && batch.items().size() == 1;
  }

  /** Takes the first batch that is due and may be sent. */
  public @Nullable Batch take(RequestSlots slots, long now) {
    for (Iterator<Batch> all = queue.iterator(); all.hasNext(); ) {
      Batch batch = all.next();
      if ((batch.faults() == 0 || batch.hasWaited(now))
          && slots.allow(batch.budget(), batch.rank(), now)) {
        all.remove();
        return batch;
      }
    }
    return null;
  }

  /** Whether the search for the culprit of a refusal is going on. */
  boolean isSearching() {
    return queue.stream().anyMatch(batch -> batch.faults() == 0);
  }

  boolean hasFailing() {
    return queue.stream().anyMatch(batch -> batch.faults() > 0);
  }

  public void dissolveRevoked() {
    queue.removeIf(Batch::dissolveIfRevoked);
    waiting.removeIf(Batch::dissolveIfRevoked);
  }
}
