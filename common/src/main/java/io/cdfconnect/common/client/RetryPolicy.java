package io.cdfconnect.common.client;

import io.cdfconnect.common.metrics.Counter;
import io.cdfconnect.common.metrics.TaskMetrics;
import java.time.Duration;
import java.util.Random;

/**
 * Decides how long a task waits after a transient fault and when it gives up, and logs and counts
 * the faults. It never waits itself: {@link Backoff} does that for a blocking call, and a sink puts
 * the request back in its queue.
 */
public final class RetryPolicy {
  private static final long FIRST_WAIT_MS = 100;
  private static final long LONGEST_WAIT_MS = 30_000;

  /** This is CDF's longest quota window. A server that asks for more is asked again then. */
  private static final long LONGEST_RETRY_AFTER_MS = 600_000;

  /** It is normal for something new to take these tries, about two seconds, to appear in CDF. */
  private static final int QUIET_TRIES_UNTIL_READY = 5;

  private final OutageLog outage = new OutageLog();
  private final long timeoutMs;
  private final TaskMetrics metrics;
  private final Random jitter;

  /** A negative timeout means that the tries never end. */
  public RetryPolicy(long timeoutMs, TaskMetrics metrics, Random jitter) {
    this.timeoutMs = timeoutMs;
    this.metrics = metrics;
    this.jitter = jitter;
  }

  /**
   * Logs and counts a fault, and returns how long to wait before the next try.
   *
   * @param tries how often the work has failed, this time included
   * @param elapsed the time since its first fault
   * @throws FatalException when the faults have outlasted {@code cdf.retry.timeout.ms}
   */
  public Duration afterFault(String work, TransientFault fault, int tries, Duration elapsed) {
    long leftMs = timeoutMs < 0 ? Long.MAX_VALUE : timeoutMs - elapsed.toMillis();
    if (leftMs <= 0) {
      throw new FatalException(
          fault.culprit(),
          "%s still fails after %s tries in %s ms (cdf.retry.timeout.ms): %s"
              .formatted(work, tries, elapsed.toMillis(), fault.getMessage()));
    }
    long waitMs = Math.min(leftMs, delay(tries, fault.retryAfter()).toMillis());
    metrics.add(Counter.RETRIES, 1);
    if (fault.kind() != TransientFault.Kind.NOT_READY || tries > QUIET_TRIES_UNTIL_READY) {
      outage.failed(work, String.valueOf(fault.getMessage()), waitMs);
    }
    return Duration.ofMillis(waitMs);
  }

  /** The wait after this many faults in a row. It doubles with each, and has jitter. */
  public Duration delay(int faults, Duration retryAfter) {
    long ceiling =
        faults < 1 ? 0 : Math.min(LONGEST_WAIT_MS, FIRST_WAIT_MS << Math.min(faults - 1, 20));
    long jittered = jitter.nextLong(ceiling / 2, ceiling + 1);
    return Duration.ofMillis(
        Math.max(jittered, Math.min(retryAfter.toMillis(), LONGEST_RETRY_AFTER_MS)));
  }

  /** Notes that the work which had failed has gone through. */
  public void recovered() {
    outage.recovered();
  }
}
