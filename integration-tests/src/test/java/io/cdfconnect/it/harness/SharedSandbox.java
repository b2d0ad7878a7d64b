package io.cdfconnect.it.harness;

import io.cdfconnect.sandbox.Sandbox;
import io.cdfconnect.sandbox.Worker;
import io.cdfconnect.sandbox.WorkerOptions;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.extension.ExtensionContext;

/** The one sandbox of a test run, and the workers that tests share. JUnit closes it at the end. */
final class SharedSandbox implements AutoCloseable {
  private final Sandbox sandbox = Sandbox.start("tests");
  private final Map<String, Worker> workers = new HashMap<>();

  private SharedSandbox() {}

  static SharedSandbox of(ExtensionContext context) {
    return context
        .getRoot()
        .getStore(ExtensionContext.Namespace.GLOBAL)
        .getOrComputeIfAbsent(SharedSandbox.class, key -> new SharedSandbox(), SharedSandbox.class);
  }

  Sandbox sandbox() {
    return sandbox;
  }

  /** The worker of this name, started by the first test that asks for it. */
  Worker worker(String name, WorkerOptions options) {
    return workers.computeIfAbsent(name, group -> sandbox.startWorker(options.group(group)));
  }

  @Override
  public void close() {
    sandbox.close();
  }
}
