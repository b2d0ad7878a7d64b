package io.cdfconnect.sink.properties;

import io.cdfconnect.common.text.Once;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/**
 * Decides when the definitions are worth reading again.
 *
 * <p>A plain interval would lose the first values of a property that was added just after a read.
 * So a doubt that is new is settled at once, and only one that keeps coming back has to wait.
 */
final class Rereads {
  private static final long INTERVAL_NANOS = TimeUnit.SECONDS.toNanos(10);

  /** Bounds the reads for messages that each bring a name of their own. */
  private static final int MAX_PER_INTERVAL = 10;

  private final LongSupplier nanoTime;
  private Once seen = new Once();
  private long intervalStart;
  private int reads;

  Rereads(LongSupplier nanoTime) {
    this.nanoTime = nanoTime;
    this.intervalStart = nanoTime.getAsLong();
  }

  /** Each doubt names something in a message that the definitions do not allow for. */
  boolean due(List<String> doubts) {
    if (doubts.isEmpty()) {
      return false;
    }
    long now = nanoTime.getAsLong();
    if (now - intervalStart >= INTERVAL_NANOS) {
      intervalStart = now;
      reads = 0;
      seen = new Once();
    }
    if (reads == MAX_PER_INTERVAL) {
      return false;
    }
    boolean anyNew = false;
    for (String doubt : doubts) {
      anyNew |= seen.first(doubt);
    }
    reads += anyNew ? 1 : 0;
    return anyNew;
  }
}
