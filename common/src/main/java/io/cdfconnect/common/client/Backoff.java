package io.cdfconnect.common.client;

import io.cdfconnect.common.client.FatalException.Culprit;
import io.cdfconnect.common.metrics.Counter;
import io.cdfconnect.common.metrics.TaskMetrics;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The waits between the tries of one piece of work, up to the connector's retry timeout. */
public final class Backoff {
  private static final Logger log = LoggerFactory.getLogger(Backoff.class);
  private static final long FIRST_WAIT_MS = 100;
  private static final long LONGEST_WAIT_MS = 30_000;

  /** CDF's longest quota window. A server that asks for more is asked again then. */
  private static final long LONGEST_RETRY_AFTER_MS = 600_000;

  private final String work;
  private final long timeoutMs;
  private final TaskMetrics metrics;
  private final CountDownLatch closed;
  private long firstFaultNanos;
  private int faults;

  Backoff(String work, long timeoutMs, TaskMetrics metrics, CountDownLatch closed) {
    this.work = work;
    this.timeoutMs = timeoutMs;
    this.metrics = metrics;
    this.closed = closed;
  }

  /**
   * Logs and counts the fault, and waits until the next try is due.
   *
   * @throws FatalException when the faults have outlasted {@code cdf.retry.timeout.ms}
   */
  public void await(String fault) {
    await(new TransientFault(Culprit.RESOURCE, fault));
  }

  /** As {@link #await(String)}, honouring the reply's {@code Retry-After}. */
  public void await(CdfError error) {
    await(new TransientFault(Culprit.RESOURCE, error.toString(), error.retryAfter()));
  }

  void await(TransientFault fault) {
    if (faults++ == 0) {
      firstFaultNanos = System.nanoTime();
    }
    long elapsedMs = TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - firstFaultNanos);
    long leftMs = timeoutMs < 0 ? Long.MAX_VALUE : timeoutMs - elapsedMs;
    if (leftMs <= 0) {
      throw new FatalException(
          fault.culprit(),
          "%s still fails after %s tries in %s ms (cdf.retry.timeout.ms): %s"
              .formatted(work, faults, elapsedMs, fault.getMessage()));
    }
    long waitMs = Math.min(leftMs, waitMs(faults, fault.retryAfter()));
    metrics.add(Counter.RETRIES, 1);
    log.warn(
        "{} failed (try {}), trying again in {} ms: {}", work, faults, waitMs, fault.getMessage());
    try {
      if (closed.await(waitMs, TimeUnit.MILLISECONDS)) {
        throw new CancelledException();
      }
    } catch (InterruptedException e) {
      throw CancelledException.byInterrupt();
    }
  }

  static long waitMs(int faults, Duration retryAfter) {
    long ceiling = Math.min(LONGEST_WAIT_MS, FIRST_WAIT_MS << Math.min(faults - 1, 20));
    long jittered = ThreadLocalRandom.current().nextLong(ceiling / 2, ceiling + 1);
    return Math.max(jittered, Math.min(retryAfter.toMillis(), LONGEST_RETRY_AFTER_MS));
  }
}
