package io.cdfconnect.benchmarks;

import io.cdfconnect.sandbox.Worker;
import io.cdfconnect.sandbox.client.ConnectorStatus;
import io.cdfconnect.sandbox.io.SandboxException;
import io.cdfconnect.sandbox.io.Wait;
import java.time.Duration;
import java.util.function.LongSupplier;

/** Follows a running connector's count of items. */
record Meter(Worker worker, String connector, LongSupplier count) {
  private static final Duration PERIOD = Duration.ofMillis(20);
  private static final Duration SUSPICIOUSLY_QUIET = Duration.ofSeconds(2);

  /** How far the connector had come at one moment. */
  record Mark(long items, long nanos, Duration cpu) {}

  /** The stretch of a run that is timed. */
  record Window(Mark from, Mark to) {
    double itemsPerSecond() {
      return items() * 1e9 / (to.nanos - from.nanos);
    }

    double cpuMicrosPerItem() {
      return to.cpu.minus(from.cpu).toNanos() / 1e3 / items();
    }

    boolean contains(long nanos) {
      return nanos - from.nanos >= 0 && to.nanos - nanos >= 0;
    }

    private long items() {
      return to.items - from.items;
    }
  }

  /**
   * Waits for all the items, and returns the stretch from a tenth of them to nine tenths. That
   * leaves out the connector's start, and the linger of its last request.
   */
  Window run(long total) {
    Mark start = mark(0);
    Mark from = reach(total / 10);
    Mark to = reach(total - total / 10);
    reach(total);
    // In a trial of small size, one request can take the count past both marks.
    return new Window(from.items < to.items ? from : start, to);
  }

  /** Waits until the count is at least this, and fails if the connector does or stands still. */
  Mark reach(long target) {
    long items = count.getAsLong();
    long changed = System.nanoTime();
    long asked = changed;
    while (items < target) {
      Wait.pause(PERIOD);
      long before = items;
      items = count.getAsLong();
      long now = System.nanoTime();
      if (items != before) {
        changed = now;
        asked = now;
      } else if (now - asked > SUSPICIOUSLY_QUIET.toNanos()) {
        asked = now;
        checkAlive(items, Duration.ofNanos(now - changed));
      }
    }
    return mark(items);
  }

  /** Fails unless exactly the expected number of items arrived. */
  static void verify(String connector, long expected, long arrived) {
    if (arrived != expected) {
      throw new SandboxException(
          "%s moved %,d items instead of %,d".formatted(connector, arrived, expected));
    }
  }

  private void checkAlive(long items, Duration quiet) {
    String failure =
        worker.connect().status(connector).flatMap(ConnectorStatus::failure).orElse("");
    if (!failure.isEmpty() || quiet.compareTo(Wait.PATIENCE) > 0) {
      throw new SandboxException(
          "%s stopped after %,d items. See %s%n%s"
              .formatted(connector, items, worker.log().file(), failure));
    }
  }

  private Mark mark(long items) {
    return new Mark(items, System.nanoTime(), worker.cpuTime());
  }
}
