package io.cdfconnect.sandbox.campaign;

import io.cdfconnect.sandbox.Broker;
import io.cdfconnect.sandbox.Sandbox;
import io.cdfconnect.sandbox.Worker;
import io.cdfconnect.sandbox.WorkerOptions;
import io.cdfconnect.sandbox.client.ConnectClient;
import io.cdfconnect.sandbox.client.ConnectorConfig;
import io.cdfconnect.sandbox.io.SandboxException;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;

/** Two workers and their broker. */
final class Cluster implements AutoCloseable {
  private final Broker broker;
  private final List<Worker> workers;
  private final List<ConnectorConfig> connectors;
  private final Random random;

  Cluster(Sandbox sandbox, List<ConnectorConfig> connectors, Random random) {
    this.broker = sandbox.broker();
    this.workers = sandbox.startWorkers(2, new WorkerOptions().group("campaign"));
    this.connectors = connectors;
    this.random = random;
  }

  ConnectClient connect() {
    return workers.get(0).connect();
  }

  /** Causes the trouble, and returns what remains to be done once CDF is well again. */
  Runnable strike(KafkaTrouble trouble) {
    Worker victim = workers.get(random.nextInt(workers.size()));
    return switch (trouble) {
      case KILL -> {
        victim.kill();
        yield victim::restart;
      }
      case LEAVE -> {
        victim.stop();
        yield victim::restart;
      }
      case RESHUFFLE -> {
        connectors.forEach(connector -> connect().restart(connector.name()));
        // Connect validates a new configuration against CDF, so this has to wait.
        yield this::rescale;
      }
      case BROKER_RESTART -> {
        broker.restart();
        yield () -> {};
      }
    };
  }

  private void rescale() {
    List<ConnectorConfig> chosen =
        random.ints(0, connectors.size()).distinct().limit(3).mapToObj(connectors::get).toList();
    chosen.forEach(
        connector -> connect().update(connector.with("tasks.max", 1 + random.nextInt(3))));
    chosen.forEach(connect()::update);
  }

  /**
   * Waits until every task runs, and returns their number. Asked before each strike too, since a
   * worker's restart would revive a failed task and hide the failure.
   */
  int awaitRunning() {
    for (Worker worker : workers) {
      if (!worker.isAlive()) {
        throw new SandboxException("A worker died by itself:\n" + worker.log().tail(20));
      }
    }
    return connectors.stream()
        .mapToInt(connector -> connect().awaitRunning(connector.name()).tasks().size())
        .sum();
  }

  List<Path> logs() {
    return workers.stream().map(worker -> worker.log().file()).toList();
  }

  @Override
  public void close() {
    workers.forEach(Worker::close);
  }
}
