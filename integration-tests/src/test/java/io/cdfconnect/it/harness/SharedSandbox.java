package io.cdfconnect.it.harness;

import io.cdfconnect.sandbox.Sandbox;
import io.cdfconnect.sandbox.Worker;
import io.cdfconnect.sandbox.WorkerOptions;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.extension.ExtensionContext;

/** The one sandbox of a test run, and the workers that tests share. JUnit closes it at the end. */
final class SharedSandbox implements AutoCloseable {
  private final Sandbox sandbox = start();
  private final Map<String, Worker> workers = new HashMap<>();

  private final Journal journal = new Journal();

  private SharedSandbox() {
    if (System.getProperty(Journal.OPENAPI) != null) {
      sandbox.emulator().observe(journal);
    }
  }

  private static Sandbox start() {
    String broker = System.getProperty("sandbox.broker", "process");
    return switch (broker) {
      case "process" -> Sandbox.start("tests");
      case "testcontainers" -> Sandbox.around(ContainerBroker.start(), "tests");
      default ->
          throw new IllegalArgumentException(
              "sandbox.broker is process or testcontainers, not " + broker);
    };
  }

  static SharedSandbox of(ExtensionContext context) {
    return context
        .getRoot()
        .getStore(ExtensionContext.Namespace.GLOBAL)
        .getOrComputeIfAbsent(SharedSandbox.class, key -> new SharedSandbox(), SharedSandbox.class);
  }

  Journal journal() {
    return journal;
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
