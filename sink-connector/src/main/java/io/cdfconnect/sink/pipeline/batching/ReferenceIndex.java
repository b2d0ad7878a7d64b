package io.cdfconnect.sink.pipeline.batching;

import io.cdfconnect.sink.spi.Write;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;

/**
 * Keeps a delete in order with writes that point to what it deletes: CDF removes a node's edges
 * with it, and an edge can create its ends again.
 */
final class ReferenceIndex {
  /** For each identity, the sequence numbers of unsettled writes, oldest first. */
  private final Map<Object, Set<Long>> deletes = new HashMap<>();

  private final Map<Object, Set<Long>> referrers = new HashMap<>();

  void add(PendingWrite pending) {
    if (pending.write().deletes()) {
      add(deletes, pending.write().identity(), pending);
    }
    for (Object target : pending.write().references()) {
      add(referrers, target, pending);
    }
  }

  void remove(PendingWrite pending) {
    if (!deletes.isEmpty() || !referrers.isEmpty()) {
      remove(deletes, pending.write().identity(), pending);
      pending.write().references().forEach(target -> remove(referrers, target, pending));
    }
  }

  /** Whether an earlier write to another identity has to settle first. */
  boolean block(PendingWrite pending) {
    Write write = pending.write();
    return (write.deletes() && hasEarlier(referrers, write.identity(), pending))
        || (!deletes.isEmpty()
            && write.references().stream().anyMatch(id -> hasEarlier(deletes, id, pending)));
  }

  private static void add(Map<Object, Set<Long>> index, Object identity, PendingWrite pending) {
    index.computeIfAbsent(identity, unused -> new LinkedHashSet<>()).add(pending.sequence());
  }

  private static void remove(Map<Object, Set<Long>> index, Object identity, PendingWrite pending) {
    Set<Long> sequences = index.get(identity);
    if (sequences != null && sequences.remove(pending.sequence()) && sequences.isEmpty()) {
      index.remove(identity);
    }
  }

  private static boolean hasEarlier(
      Map<Object, Set<Long>> index, Object identity, PendingWrite pending) {
    Set<Long> sequences = index.get(identity);
    return sequences != null && sequences.iterator().next() < pending.sequence();
  }
}
