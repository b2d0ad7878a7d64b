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
  private volatile boolean withBadMessages;
  private volatile boolean closed;

  /** The workload's extra datapoints are sent until the sinks have been given so many changes. */
  Traffic(Workload workload, long changes) {
    sending =
        CompletableFuture.runAsync(
            () -> {
              for (int tick = 1; !closed; tick++) {
                workload.tick(
                    workload.changesThroughSinks() < changes,
                    withBadMessages && tick % TICKS_PER_BAD_MESSAGE == 0);
                Wait.pause(PAUSE);
              }
            },
            task -> new Thread(task, "campaign-traffic").start());
  }

  /**
   * Starts or stops the bad messages. They stop while the sinks catch up, because the search for
   * each one costs many requests, and a sink holds the last one until another write succeeds.
   */
  void sendBadMessages(boolean send) {
    withBadMessages = send;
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
