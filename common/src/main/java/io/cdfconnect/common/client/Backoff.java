package io.cdfconnect.common.client;

import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Makes a thread wait between the tries of one piece of work, as the {@link RetryPolicy} says. */
public final class Backoff {
  private final String work;
  private final RetryPolicy policy;
  private final CountDownLatch closed;
  private long firstFaultNanos;
  private int faults;

  Backoff(String work, RetryPolicy policy, CountDownLatch closed) {
    this.work = work;
    this.policy = policy;
    this.closed = closed;
  }

  /**
   * Logs and counts the fault, and waits until the next try is due.
   *
   * @throws FatalException when the faults have outlasted {@code cdf.retry.timeout.ms}
   */
  public void await(String fault) {
    await(new TransientFault(TransientFault.Kind.FAILED, fault));
  }

  /** As {@link #await(String)}, honouring the reply's {@code Retry-After}. */
  public void await(CdfError error) {
    await(TransientFault.of(error));
  }

  void await(TransientFault fault) {
    if (faults++ == 0) {
      firstFaultNanos = System.nanoTime();
    }
    Duration elapsed = Duration.ofNanos(System.nanoTime() - firstFaultNanos);
    Duration wait = policy.afterFault(work, fault, faults, elapsed);
    try {
      if (closed.await(wait.toMillis(), TimeUnit.MILLISECONDS)) {
        throw new CancelledException();
      }
    } catch (InterruptedException e) {
      throw CancelledException.byInterrupt();
    }
  }

  /** Notes that the work went through, which ends the outage in the log if it had failed. */
  public void succeeded() {
    if (faults > 0) {
      policy.recovered();
    }
  }
}
