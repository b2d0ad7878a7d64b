package io.cdfconnect.sandbox.campaign;

import io.cdfconnect.emulator.EmulatedProject;
import io.cdfconnect.emulator.auth.Login;
import io.cdfconnect.sandbox.Broker;
import io.cdfconnect.sandbox.Sandbox;
import io.cdfconnect.sandbox.Worker;
import io.cdfconnect.sandbox.WorkerOptions;
import io.cdfconnect.sandbox.client.ConnectClient;
import io.cdfconnect.sandbox.client.ConnectorConfig;
import io.cdfconnect.sandbox.io.SandboxException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;

/**
 * Two exactly-once workers and their broker. Each worker has a login of its own, so that the
 * emulator can tell which of them sent a request.
 */
final class Cluster implements AutoCloseable {
  private static final String CLIENT_ID = "CDF_CLIENT_ID";

  /** One worker can be left with all the tasks, and each has its own buffer. */
  private static final String HEAP = "1280m";

  /** Makes a task use the login of the worker that it runs on. */
  static final Map<String, String> OWN_LOGIN =
      Map.of("cdf.auth.client.id", "${env:" + CLIENT_ID + "}");

  private final List<Login> logins;
  private final Freezer freezer;
  private final Broker broker;
  private final List<Worker> workers;
  private final List<ConnectorConfig> connectors;
  private final Random random;

  Cluster(
      Sandbox sandbox,
      EmulatedProject cdf,
      List<ConnectorConfig> connectors,
      Freezer freezer,
      Random random) {
    this.broker = sandbox.broker();
    this.logins =
        Stream.of("-worker-1", "-worker-2")
            .map(
                name ->
                    sandbox
                        .emulator()
                        .addLogin(cdf.name() + name, cdf.login().secret(), cdf.name()))
            .toList();
    this.workers = sandbox.startWorkers(logins.stream().map(Cluster::options).toList());
    this.freezer = freezer;
    this.connectors = connectors;
    this.random = random;
  }

  private static WorkerOptions options(Login login) {
    return new WorkerOptions()
        .group("campaign")
        .exactlyOnce()
        .heap(HEAP)
        .environment(CLIENT_ID, login.clientId());
  }

  List<Login> logins() {
    return logins;
  }

  ConnectClient connect() {
    return workers.get(0).connect();
  }

  /** Causes the trouble, and returns what remains to be done once CDF is well again. */
  Runnable strike(KafkaTrouble trouble) {
    int chosen = random.nextInt(2);
    Worker victim = workers.get(chosen);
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
        connectors.parallelStream().forEach(connector -> connect().restart(connector.name()));
        // Connect validates a new configuration against CDF, so this has to wait.
        yield this::rescale;
      }
      case REBALANCE -> {
        GuestConsumers.visit(broker.bootstrapServers(), connectors);
        yield () -> {};
      }
      case FREEZE ->
          freezer.freeze(victim, logins.get(chosen).clientId(), workers.get(1 - chosen).connect());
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
