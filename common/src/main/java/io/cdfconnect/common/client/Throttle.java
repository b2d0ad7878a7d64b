package io.cdfconnect.common.client;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;

/**
 * Keeps calls inside one budget. Requests are spaced evenly at the budget's rate. Concurrency is
 * halved on a 429, since others share the project's budget, and grows back by one a round.
 */
final class Throttle {
  /** Leaves room for jitter between sending a request and CDF counting it. */
  private static final double SHARE_OF_RATE = 0.97;

  private final ReentrantLock lock = new ReentrantLock(true);
  private final Condition freed = lock.newCondition();
  private final int max;
  private final long spacingNanos;
  private double limit;
  private int inFlight;
  private long round;
  private long nextStartNanos = System.nanoTime();

  enum Outcome {
    ACCEPTED,
    THROTTLED,
    OTHER
  }

  Throttle(int max, double requestsPerSecond) {
    this.max = max;
    this.limit = max;
    this.spacingNanos = (long) (1e9 / (requestsPerSecond * SHARE_OF_RATE));
  }

  /** Waits for a place. The ticket goes back to {@link #release}. */
  long acquire() throws InterruptedException {
    long ticket;
    long startNanos;
    lock.lockInterruptibly();
    try {
      while (inFlight >= (int) limit) {
        freed.await();
      }
      inFlight++;
      ticket = round;
      // A little lateness is made up for. A whole spacing would let one request too many into a
      // second.
      startNanos = Math.max(nextStartNanos, System.nanoTime() - spacingNanos / 4);
      nextStartNanos = startNanos + spacingNanos;
    } finally {
      lock.unlock();
    }
    try {
      TimeUnit.NANOSECONDS.sleep(startNanos - System.nanoTime());
    } catch (InterruptedException e) {
      release(ticket, Outcome.OTHER);
      throw e;
    }
    return ticket;
  }

  void release(long ticket, Outcome outcome) {
    lock.lock();
    try {
      inFlight--;
      if (outcome == Outcome.ACCEPTED) {
        limit = Math.min(max, limit + 1 / limit);
      } else if (outcome == Outcome.THROTTLED && ticket == round) {
        // Requests that were already under way tell of the same overload, and do not halve again.
        round++;
        limit = Math.max(1, limit / 2);
      }
      freed.signalAll();
    } finally {
      lock.unlock();
    }
  }

  int limit() {
    lock.lock();
    try {
      return (int) limit;
    } finally {
      lock.unlock();
    }
  }
}
