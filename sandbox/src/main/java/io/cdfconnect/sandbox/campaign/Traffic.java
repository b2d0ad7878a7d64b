package io.cdfconnect.sandbox.campaign;

import io.cdfconnect.sandbox.io.Wait;
import io.cdfconnect.sandbox.workload.Workload;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;

/** Keeps the workload's changes coming, whatever else happens, until it is closed. */
final class Traffic implements AutoCloseable {
  private static final Duration PAUSE = Duration.ofMillis(200);

  private final CompletableFuture<?> sending;
  private volatile boolean closed;

  Traffic(Workload workload) {
    sending =
        CompletableFuture.runAsync(
            () -> {
              while (!closed) {
                workload.tick();
                Wait.pause(PAUSE);
              }
            },
            task -> new Thread(task, "campaign-traffic").start());
  }

  /** Throws if sending failed: the record of what was sent can then not be trusted. */
  @Override
  public void close() {
    closed = true;
    sending.join();
  }
}
