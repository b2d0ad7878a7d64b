package io.cdfconnect.sink.pipeline.retry;

import static java.util.Objects.requireNonNull;

import io.cdfconnect.common.client.Budget;
import io.cdfconnect.common.client.RetryPolicy;
import io.cdfconnect.common.client.TransientFault;
import io.cdfconnect.sink.pipeline.retry.Batch.Rank;
import java.time.Duration;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Knows the batches in flight, and says whether another may be sent within a CDF budget.
 *
 * <p>Resends leave one slot of several to new batches. Each {@link Rank} has its own {@link
 * CircuitBreaker}, so an item that always fails never makes a new batch wait, while a full outage
 * is probed by only three requests in each period of backoff.
 */
public final class RequestSlots {
  private final Map<Batch, Long> sentNanos = new HashMap<>();
  private final Map<Budget, Map<Rank, CircuitBreaker>> breakers = new HashMap<>();
  private final ToIntFunction<Budget> concurrency;
  private final RetryPolicy policy;

  public RequestSlots(ToIntFunction<Budget> concurrency, RetryPolicy policy) {
    this.concurrency = concurrency;
    this.policy = policy;
  }

  public boolean allow(Budget budget, Rank rank, long now) {
    int used = 0;
    int resends = 0;
    for (Batch batch : sentNanos.keySet()) {
      if (batch.budget().equals(budget)) {
        used++;
        resends += batch.rank() == Rank.NEW ? 0 : 1;
      }
    }
    int slots = concurrency.applyAsInt(budget);
    return used < slots
        && (rank == Rank.NEW || resends < Math.max(1, slots - 1))
        && breaker(budget, rank, now).allows(now);
  }

  public void occupy(Batch batch, long now) {
    sentNanos.put(batch, now);
    breaker(batch.budget(), batch.rank(), now).postpone(Duration.ZERO, now);
  }

  /** Frees a batch's slot. The fault is null if CDF answered for any of its items. */
  void free(Batch batch, @Nullable TransientFault fault, long now) {
    long sent = requireNonNull(sentNanos.remove(batch));
    if (fault == null) {
      breakers.remove(batch.budget());
    } else {
      breaker(batch.budget(), batch.rank(), now).failed(fault, sent, now);
    }
  }

  public boolean isIdle() {
    return sentNanos.isEmpty();
  }

  boolean hasFailing() {
    return sentNanos.keySet().stream().anyMatch(batch -> batch.faults() > 0);
  }

  private CircuitBreaker breaker(Budget budget, Rank rank, long now) {
    return breakers
        .computeIfAbsent(budget, unused -> new EnumMap<>(Rank.class))
        .computeIfAbsent(rank, unused -> new CircuitBreaker(policy, now));
  }
}
