package io.cdfconnect.benchmarks;

import io.cdfconnect.emulator.EmulatedProject;
import io.cdfconnect.sandbox.AvroConverter;
import io.cdfconnect.sandbox.Checkout;
import io.cdfconnect.sandbox.Sandbox;
import io.cdfconnect.sandbox.Worker;
import io.cdfconnect.sandbox.WorkerOptions;
import io.cdfconnect.sandbox.client.ConnectorConfig;
import io.cdfconnect.sandbox.client.KafkaClient;
import io.cdfconnect.sandbox.io.Disk;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;

/** The broker, emulator and workers of one benchmark run. */
final class Rig implements AutoCloseable {
  final Options options;
  private final Sandbox sandbox = Sandbox.startAtFullSpeed("bench");
  private final Path baselines = sandbox.folder().resolve("baselines");
  private final Map<String, Worker> workers = new HashMap<>();
  private int names;

  Rig(Options options) {
    this.options = options;
    Disk.copy(Checkout.ROOT.resolve("benchmarks/target/classes"), baselines.resolve("do-nothing"));
  }

  /** The worker for everything but exactly-once, which Connect turns on for a whole worker. */
  Worker worker() {
    return worker(false);
  }

  Worker worker(boolean exactlyOnce) {
    return exactlyOnce
        ? workers.computeIfAbsent(
            "exactly-once", unused -> sandbox.startWorker(usualWorker().exactlyOnce()))
        : workers.computeIfAbsent("usual", unused -> sandbox.startWorker(usualWorker()));
  }

  /** A worker that loads the zip of {@code --against} in place of this checkout's. */
  Worker otherBuild() {
    return workers.computeIfAbsent(
        "other",
        unused -> {
          Path plugins = file("other-build");
          Disk.unzip(options.against().orElseThrow(), plugins);
          return sandbox.startWorker(usualWorker().property("plugin.path", plugins.toString()));
        });
  }

  /** A worker of its own, since a second converter would slow the code that calls the first. */
  Worker avroWorker() {
    return workers.computeIfAbsent(
        "avro",
        unused -> sandbox.startWorker(usualWorker().pluginPath(AvroConverter.install(sandbox))));
  }

  KafkaClient kafka() {
    return sandbox.kafka();
  }

  /** A project that checks and counts what is written to it. */
  EmulatedProject newProject(boolean keepWrites) {
    EmulatedProject project = sandbox.emulator().newProject();
    project.behaviour().keepWrites(keepWrites).shortPages(false);
    return project;
  }

  void remove(EmulatedProject project) {
    sandbox.emulator().removeProject(project.name());
  }

  /** A name that no connector or topic has had. */
  String name(String stem) {
    return stem + "-" + ++names;
  }

  /** Creates a topic of one partition. */
  String topic(String stem) {
    String topic = name(stem);
    kafka().createTopic(topic, 1);
    return topic;
  }

  Path file(String stem) {
    return sandbox.folder().resolve(name(stem));
  }

  /** A file of config-examples under a new name, so that it starts with no offsets. */
  ConnectorConfig example(String file, EmulatedProject project) {
    return Checkout.exampleWithClassicSeries(file)
        .named(name(file))
        .with(project.connectorConfig());
  }

  /** An example's settings for Connect itself, for another plugin to run under. */
  ConnectorConfig likeExample(String file, String name) {
    return Checkout.example(file).without("cdf").named(name(name));
  }

  /** Runs the connector for as long as the work takes. */
  <T> T with(Worker worker, ConnectorConfig connector, Supplier<T> work) {
    worker.connect().create(connector.with(options.overrides()));
    try {
      return work.get();
    } finally {
      worker.connect().stop(connector.name());
      worker.connect().delete(connector.name());
    }
  }

  private WorkerOptions usualWorker() {
    WorkerOptions worker =
        new WorkerOptions()
            .fullSpeed()
            .heap(options.heap())
            .pluginPath(baselines)
            // Or a full collection leaves dead space, which a class histogram counts as live.
            .jvmFlag("-XX:MarkSweepDeadRatio=0")
            // Connect's default, in place of the sandbox's short one.
            .property("offset.flush.interval.ms", "60000");
    options.jvmFlags().forEach(worker::jvmFlag);
    options.peer().ifPresent(worker::pluginPath);
    return worker;
  }

  @Override
  public void close() {
    sandbox.close();
  }
}
