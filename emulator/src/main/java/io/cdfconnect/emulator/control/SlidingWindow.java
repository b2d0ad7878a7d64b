package io.cdfconnect.emulator.control;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;

/** The sum of what was used in the latest period. Unlike a token bucket, it allows no burst. */
final class SlidingWindow {
  private record Use(long time, long amount) {}

  private final long periodMillis;
  private final Deque<Use> uses = new ArrayDeque<>();
  private long total;

  SlidingWindow(Duration period) {
    periodMillis = period.toMillis();
  }

  long total(long now) {
    while (!uses.isEmpty() && uses.element().time() <= now - periodMillis) {
      total -= uses.remove().amount();
    }
    return total;
  }

  void add(long now, long amount) {
    total = total(now) + amount;
    uses.add(new Use(now, amount));
  }
}
