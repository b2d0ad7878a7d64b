package io.cdfconnect.common.client;

import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Logs a task's transient faults as outages: a warning when one begins, a summary each minute, and
 * a line when it ends. Brief faults within a minute of a warning are only counted in the metrics,
 * so that a CDF which fails now and then does not fill the log.
 */
final class OutageLog {
  private static final Logger log = LoggerFactory.getLogger(OutageLog.class);
  private static final long INTERVAL_NANOS = TimeUnit.MINUTES.toNanos(1);
  private static final long BRIEF_NANOS = TimeUnit.SECONDS.toNanos(5);

  private final LongSupplier nanoClock;
  private final Consumer<String> warn;
  private final Consumer<String> info;
  private long lastWarningNanos;
  private long startNanos;
  private long faults;
  private boolean announced;

  OutageLog() {
    this(System::nanoTime, log::warn, log::info);
  }

  OutageLog(LongSupplier nanoClock, Consumer<String> warn, Consumer<String> info) {
    this.nanoClock = nanoClock;
    this.warn = warn;
    this.info = info;
    this.lastWarningNanos = nanoClock.getAsLong() - INTERVAL_NANOS;
  }

  synchronized void failed(String work, String reason, long waitMs) {
    log.debug("{} failed, trying again in {} ms: {}", work, waitMs, reason);
    long now = nanoClock.getAsLong();
    if (faults++ == 0) {
      startNanos = now;
    }
    if (now - lastWarningNanos < INTERVAL_NANOS && (announced || now - startNanos < BRIEF_NANOS)) {
      return;
    }
    warn.accept(
        announced
            ? "%s still fails, after %s: %s".formatted(work, extent(now), reason)
            : "%s failed, trying again in %s ms. Further faults are summed up once a minute: %s"
                .formatted(work, waitMs, reason));
    announced = true;
    lastWarningNanos = now;
  }

  synchronized void recovered() {
    if (announced) {
      info.accept("Calls to CDF work again, after " + extent(nanoClock.getAsLong()));
    }
    announced = false;
    faults = 0;
  }

  private String extent(long now) {
    return "%s failed %s in %s s"
        .formatted(
            faults,
            faults == 1 ? "try" : "tries",
            TimeUnit.NANOSECONDS.toSeconds(now - startNanos));
  }
}
