package io.cdfconnect.sandbox.campaign;

import io.cdfconnect.sandbox.io.Wait;
import io.cdfconnect.sandbox.workload.Workload;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;

/** Keeps the workload's changes coming, whatever else happens, until it is closed. */
final class Traffic implements AutoCloseable {
  private static final Duration PAUSE = Duration.ofMillis(200);
  private static final int TICKS_PER_BAD_MESSAGE = 5;

  private final CompletableFuture<?> sending;
  private volatile boolean calm;
  private volatile boolean closed;

  /** The workload's extra datapoints are sent until the sinks have been given so many changes. */
  Traffic(Workload workload, long changes) {
    sending =
        CompletableFuture.runAsync(
            () -> {
              for (int tick = 1; !closed; tick++) {
                workload.tick(
                    workload.changesThroughSinks() < changes,
                    !calm && tick % TICKS_PER_BAD_MESSAGE == 0);
                Wait.pause(PAUSE);
              }
            },
            task -> new Thread(task, "campaign-traffic").start());
  }

  /**
   * Sends only good messages from here on. A sink holds a message that CDF has refused for no known
   * reason until another write succeeds, so such a message should not be the last.
   */
  void calm() {
    calm = true;
  }

  /** Throws if sending has failed, so that a run does not wait for changes that never come. */
  void check() {
    if (sending.isDone()) {
      sending.join();
    }
  }

  /** Throws if sending failed: the record of what was sent can then not be trusted. */
  @Override
  public void close() {
    closed = true;
    sending.join();
  }
}
