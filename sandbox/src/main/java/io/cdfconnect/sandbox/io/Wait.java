package io.cdfconnect.sandbox.io;

import java.time.Duration;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** Waits on a condition, in the caller's thread. */
public final class Wait {
  /** Long enough for a slow, busy machine: only a failure ever waits this long. */
  public static final Duration PATIENCE = Duration.ofMinutes(2);

  private static final long LONGEST_PAUSE_MILLIS = 200;

  private Wait() {}

  /** Fails with "Gave up waiting for {@code what}". */
  public static void until(String what, BooleanSupplier condition) {
    if (!atMost(PATIENCE, condition)) {
      throw new SandboxException(
          "Gave up waiting for " + what + " after " + PATIENCE.toSeconds() + " s");
    }
  }

  /** Whether the condition came true in time. */
  public static boolean atMost(Duration limit, BooleanSupplier condition) {
    return poll(limit, condition::getAsBoolean, met -> met);
  }

  /** Reads a value until it is as wanted or time is up, and returns the last one read. */
  public static <T> T poll(Duration limit, Supplier<T> reading, Predicate<T> wanted) {
    long deadline = System.nanoTime() + limit.toNanos();
    long pause = 10;
    T value = reading.get();
    while (!wanted.test(value) && System.nanoTime() - deadline < 0) {
      pause(Duration.ofMillis(pause));
      pause = Math.min(2 * pause, LONGEST_PAUSE_MILLIS);
      value = reading.get();
    }
    return value;
  }

  public static void pause(Duration time) {
    try {
      Thread.sleep(time.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new SandboxException("Interrupted while waiting", e);
    }
  }
}
