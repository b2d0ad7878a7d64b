package io.cdfconnect.common.metrics;

import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.LongSupplier;

/** One task's figures. Safe for any thread. */
public final class TaskMetrics {
  private final Map<Counter, LongAdder> counters = new EnumMap<>(Counter.class);
  private final Map<Gauge, LongSupplier> gauges = new ConcurrentHashMap<>();
  private final AtomicLong latencyNanos = new AtomicLong();
  private volatile long lastSuccessNanos = System.nanoTime();

  public TaskMetrics() {
    for (Counter counter : Counter.values()) {
      counters.put(counter, new LongAdder());
    }
    watch(Gauge.REQUEST_LATENCY_MS, () -> TimeUnit.NANOSECONDS.toMillis(latencyNanos.get()));
    watch(
        Gauge.SECONDS_SINCE_LAST_SUCCESS,
        () -> TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - lastSuccessNanos));
  }

  public void add(Counter counter, long amount) {
    adder(counter).add(amount);
  }

  /** Says where a gauge's value comes from. The supplier is called on JMX threads. */
  public void watch(Gauge gauge, LongSupplier value) {
    gauges.put(gauge, value);
  }

  /** Notes a request that CDF accepted, and how long it took. */
  public void succeeded(long nanos) {
    lastSuccessNanos = System.nanoTime();
    latencyNanos.updateAndGet(mean -> mean == 0 ? nanos : mean + (nanos - mean) / 8);
  }

  public long get(Counter counter) {
    return adder(counter).sum();
  }

  public long get(Gauge gauge) {
    return gauges.getOrDefault(gauge, () -> 0).getAsLong();
  }

  private LongAdder adder(Counter counter) {
    return Objects.requireNonNull(counters.get(counter));
  }
}
