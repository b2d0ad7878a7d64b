package io.cdfconnect.sink.pipeline.retry;

import io.cdfconnect.common.client.RetryPolicy;
import io.cdfconnect.common.client.TransientFault;
import java.time.Duration;

/**
 * Spaces out requests while all of them fail. Without it, every batch in the buffer would try an
 * unreachable CDF on a backoff of its own.
 */
final class CircuitBreaker {
  /** A failing item among good ones causes two faults in a row, which must cost no time. */
  private static final int FREE_FAULTS = 2;

  private final RetryPolicy policy;
  private int faults;
  private long lastCountedNanos;
  private long nextTryNanos;

  CircuitBreaker(RetryPolicy policy, long now) {
    this.policy = policy;
    this.nextTryNanos = now;
  }

  boolean allows(long now) {
    return now - nextTryNanos >= 0;
  }

  void failed(TransientFault fault, long sentNanos, long now) {
    // Requests that were in flight together tell of the same trouble, and lengthen the wait once.
    if (faults <= FREE_FAULTS || sentNanos - lastCountedNanos >= 0) {
      faults++;
      lastCountedNanos = now;
    }
    postpone(fault.retryAfter(), now);
  }

  /** Lets no request go for the present backoff. Each request that is sent or fails renews it. */
  void postpone(Duration retryAfter, long now) {
    long next = now + policy.delay(faults - FREE_FAULTS, retryAfter).toNanos();
    if (next - nextTryNanos > 0) {
      nextTryNanos = next;
    }
  }
}
