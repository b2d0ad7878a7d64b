package io.cdfconnect.sandbox;

import static java.util.Objects.requireNonNull;

import io.cdfconnect.emulator.CdfEmulator;
import io.cdfconnect.emulator.EmulatedProject;
import io.cdfconnect.sandbox.client.KafkaClient;
import io.cdfconnect.sandbox.io.Disk;
import io.cdfconnect.sandbox.io.Ports;
import io.cdfconnect.sandbox.process.JavaCommand;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * A broker, the emulator, and any number of workers that load the plugin zip. Logs stay under
 * {@code .sandbox/} until the next sandbox of the same name starts.
 */
public final class Sandbox implements AutoCloseable {
  /** The variables that the files in config-examples read, by the key that each one sets. */
  public static final Map<String, String> VARIABLES =
      Map.of(
          "cdf.base.url", "CDF_BASE_URL",
          "cdf.project", "CDF_PROJECT",
          "cdf.auth.client.id", "CDF_CLIENT_ID",
          "cdf.auth.client.secret", "CDF_CLIENT_SECRET",
          "cdf.auth.token.url", "CDF_TOKEN_URL");

  private final Path folder;
  private final Path plugins;
  private final Broker broker;
  private final CdfEmulator emulator;
  private final EmulatedProject project;
  private final EmulatedProject mirrorTarget;
  private final KafkaClient kafka;
  private final List<Worker> workers = new ArrayList<>();

  /** Starts on free ports. */
  public static Sandbox start(String name) {
    return start(name, Ports.free(), Ports.free());
  }

  public static Sandbox start(String name, int kafkaPort, int cdfPort) {
    return new Sandbox(name, localBroker(kafkaPort, JavaCommand.QUICK_START), cdfPort);
  }

  /** Starts on free ports, with a broker that keeps the JVM's optimising compiler. */
  public static Sandbox startAtFullSpeed(String name) {
    return new Sandbox(name, localBroker(Ports.free(), List.of()), Ports.free());
  }

  private static Function<Path, Broker> localBroker(int port, List<String> jvmFlags) {
    return folder -> new LocalBroker(folder.resolve("broker"), port, jvmFlags);
  }

  /** Starts around a broker that already runs, and closes it in the end. */
  public static Sandbox around(Broker broker, String name) {
    return new Sandbox(name, folder -> broker, Ports.free());
  }

  private Sandbox(String name, Function<Path, Broker> startBroker, int cdfPort) {
    this.folder = freshFolder(name);
    this.plugins = folder.resolve("plugins");
    Disk.unzip(Checkout.pluginZip(), plugins);
    this.broker = startBroker.apply(folder);
    this.emulator = CdfEmulator.start(cdfPort);
    this.project = emulator.project("plant");
    this.mirrorTarget = emulator.project("plant-copy");
    this.kafka = new KafkaClient(broker.bootstrapServers());
  }

  private static Path freshFolder(String name) {
    Path runs = Checkout.ROOT.resolve(".sandbox");
    for (Path run : Disk.list(runs)) {
      String pid = run.getFileName().toString().replace(name + "-", "");
      if (pid.matches("\\d+") && ProcessHandle.of(Long.parseLong(pid)).isEmpty()) {
        Disk.delete(run);
      }
    }
    Path folder = runs.resolve(name + "-" + ProcessHandle.current().pid());
    Disk.delete(folder);
    return folder;
  }

  /** The values of the variables that make the examples reach a project. */
  public static Map<String, String> environmentFor(EmulatedProject project) {
    Map<String, String> config = project.connectorConfig();
    Map<String, String> environment = new TreeMap<>();
    VARIABLES.forEach((key, name) -> environment.put(name, requireNonNull(config.get(key), key)));
    return environment;
  }

  public Worker startWorker(WorkerOptions options) {
    return startWorkers(1, options).get(0);
  }

  /** Starts workers side by side, and waits until all take requests. */
  public List<Worker> startWorkers(int count, WorkerOptions options) {
    return startWorkers(Collections.nCopies(count, options));
  }

  /** The same, with options of its own for each worker. */
  public synchronized List<Worker> startWorkers(List<WorkerOptions> each) {
    Map<String, String> environment = environmentFor(project);
    environmentFor(mirrorTarget)
        .forEach((name, value) -> environment.put(name.replace("CDF_", "CDF_TARGET_"), value));
    List<Worker> started = new ArrayList<>();
    for (WorkerOptions options : each) {
      Path home = folder.resolve("worker-" + (workers.size() + 1));
      Worker worker = new Worker(home, broker.bootstrapServers(), plugins, environment, options);
      workers.add(worker);
      started.add(worker);
    }
    broker.awaitReady();
    started.forEach(Worker::awaitReady);
    return started;
  }

  public Path folder() {
    return folder;
  }

  public Broker broker() {
    return broker;
  }

  public KafkaClient kafka() {
    return kafka;
  }

  public CdfEmulator emulator() {
    return emulator;
  }

  /** The project that the workers' environment names. */
  public EmulatedProject project() {
    return project;
  }

  /** The project that the mirror recipe writes to, by the {@code CDF_TARGET_} variables. */
  public EmulatedProject mirrorTarget() {
    return mirrorTarget;
  }

  @Override
  public synchronized void close() {
    workers.forEach(Worker::close);
    kafka.close();
    broker.close();
    emulator.close();
    Disk.delete(plugins);
  }
}
