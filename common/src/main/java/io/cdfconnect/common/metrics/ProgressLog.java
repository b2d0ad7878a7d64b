package io.cdfconnect.common.metrics;

import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.slf4j.LoggerFactory;

/** Logs a line every half minute of a long catch-up, and nothing for a short one. */
public final class ProgressLog {
  private static final long INTERVAL_NANOS = TimeUnit.SECONDS.toNanos(30);

  private final TaskMetrics metrics;
  private final LongSupplier nanoClock;
  private final Consumer<String> out;
  private long lastCall;
  private long since;
  private long itemsThen;

  public ProgressLog(TaskMetrics metrics) {
    this(metrics, System::nanoTime, LoggerFactory.getLogger(ProgressLog.class)::info);
  }

  ProgressLog(TaskMetrics metrics, LongSupplier nanoClock, Consumer<String> out) {
    this.metrics = metrics;
    this.nanoClock = nanoClock;
    this.out = out;
    this.lastCall = nanoClock.getAsLong() - INTERVAL_NANOS;
  }

  /** Call whenever the task finds more work waiting. {@code detail} says how far it has come. */
  public synchronized void behind(Supplier<String> detail) {
    long now = nanoClock.getAsLong();
    boolean newCatchUp = now - lastCall >= INTERVAL_NANOS;
    lastCall = now;
    if (!newCatchUp && now - since < INTERVAL_NANOS) {
      return;
    }
    long items = metrics.get(Counter.ITEMS);
    if (!newCatchUp) {
      long rate = (items - itemsThen) / TimeUnit.NANOSECONDS.toSeconds(now - since);
      out.accept(
          "Catching up: %s items so far, %s a second; %s".formatted(items, rate, detail.get()));
    }
    since = now;
    itemsThen = items;
  }
}
