package io.cdfconnect.cli.check;

import io.cdfconnect.cli.terminal.Terminal;
import java.util.concurrent.CompletableFuture;

/**
 * Turns Ctrl-C or SIGTERM into a flag, and keeps the JVM alive until it is closed. The work is not
 * interrupted, because a request that is cancelled can still create something after the clean-up.
 */
final class StopSignal implements AutoCloseable {
  private final CompletableFuture<Void> finished = new CompletableFuture<>();
  private volatile boolean raised;

  private StopSignal() {}

  static StopSignal listen(Terminal terminal) {
    StopSignal signal = new StopSignal();
    Runtime.getRuntime().addShutdownHook(new Thread(() -> signal.raise(terminal), "stop-signal"));
    return signal;
  }

  private void raise(Terminal terminal) {
    if (!finished.isDone()) {
      raised = true;
      terminal.tell("Stopping. What the probes have created is deleted first.");
      finished.join();
    }
  }

  boolean isRaised() {
    return raised;
  }

  @Override
  public void close() {
    finished.complete(null);
  }
}
