package io.cdfconnect.sandbox;

import static java.util.stream.Collectors.joining;

import io.cdfconnect.sandbox.client.ConnectClient;
import io.cdfconnect.sandbox.io.Disk;
import io.cdfconnect.sandbox.io.Ports;
import io.cdfconnect.sandbox.process.JavaCommand;
import io.cdfconnect.sandbox.process.JavaProcess;
import io.cdfconnect.sandbox.process.Log;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** A distributed Connect worker in a child JVM. It keeps its address and log through restarts. */
public final class Worker implements AutoCloseable {
  private static final String SETTINGS =
      """
      key.converter=org.apache.kafka.connect.storage.StringConverter
      value.converter=org.apache.kafka.connect.json.JsonConverter
      value.converter.schemas.enable=false
      config.providers=env
      config.providers.env.class=org.apache.kafka.common.config.provider.EnvVarConfigProvider
      plugin.discovery=service_load
      config.storage.replication.factor=1
      offset.storage.replication.factor=1
      offset.storage.partitions=1
      status.storage.replication.factor=1
      status.storage.partitions=1
      offset.flush.interval.ms=500

      # A killed worker is missed within seconds, and its tasks move at once.
      session.timeout.ms=6000
      heartbeat.interval.ms=300
      scheduled.rebalance.max.delay.ms=0
      consumer.session.timeout.ms=6000
      consumer.heartbeat.interval.ms=300

      # By default a worker that is 3 s late reading the config topic sits out for 5 minutes.
      worker.sync.timeout.ms=15000
      worker.unsync.backoff.ms=1000
      """;

  private final Path folder;
  private final String group;
  private final JavaCommand command;
  private final ConnectClient connect;
  private volatile JavaProcess process;

  /** Returns as soon as the process exists, so that several can start side by side. */
  Worker(
      Path folder,
      String bootstrapServers,
      Path plugins,
      Map<String, String> environment,
      WorkerOptions options) {
    this.folder = folder;
    this.group = Objects.requireNonNullElse(options.group, folder.getFileName().toString());
    URI url =
        URI.create(
            "http://" + Ports.LOOPBACK + ":" + (options.port > 0 ? options.port : Ports.free()));
    this.connect = new ConnectClient(url);

    Map<String, String> settings = Disk.parseProperties(SETTINGS);
    settings.put("bootstrap.servers", bootstrapServers);
    settings.put("listeners", url.toString());
    settings.put("group.id", group);
    for (String store : List.of("config", "offset", "status")) {
      settings.put(store + ".storage.topic", "_" + group + "-" + store);
    }
    settings.put(
        "plugin.path",
        Stream.concat(Stream.of(plugins), options.plugins.stream())
            .map(Path::toString)
            .collect(joining(",")));
    settings.putAll(options.properties);

    List<String> flags = new ArrayList<>(options.quickStart ? JavaCommand.QUICK_START : List.of());
    flags.addAll(
        List.of("-Xms" + options.heap, "-Xmx" + options.heap, "-XX:+ExitOnOutOfMemoryError"));
    flags.add(Log.configure(folder, options.rootLogLevel, options.logLevels));
    flags.addAll(options.jvmFlags);

    Map<String, String> variables = new HashMap<>(environment);
    variables.putAll(options.environment);
    this.command =
        new JavaCommand(
            Artifacts.of("worker", options.kafkaVersion),
            flags,
            variables,
            "org.apache.kafka.connect.cli.ConnectDistributed",
            List.of(
                Disk.writeProperties(folder.resolve("worker.properties"), settings).toString()));
    this.process = JavaProcess.start(command, folder);
  }

  /** Waits until the worker has joined its group and takes requests. */
  void awaitReady() {
    process.await(folder.getFileName() + " to start", connect::isReady);
  }

  public ConnectClient connect() {
    return connect;
  }

  public String group() {
    return group;
  }

  /** As kill -9: nothing is flushed or committed. */
  public void kill() {
    process.kill();
  }

  /** Shuts down in good order, as on SIGTERM. */
  public void stop() {
    process.terminate();
  }

  /** Kills the worker if it is running, starts it again and waits until it takes requests. */
  public void restart() {
    kill();
    process = JavaProcess.start(command, folder);
    awaitReady();
  }

  public boolean isAlive() {
    return process.isAlive();
  }

  public Log log() {
    return process.log();
  }

  public long pid() {
    return process.pid();
  }

  /** User and system time of all threads since the last start. */
  public Duration cpuTime() {
    return process.cpuTime();
  }

  public String threadDump() {
    return jcmd("Thread.print");
  }

  /** See {@link JavaProcess#jcmd}. */
  public String jcmd(String... command) {
    return process.jcmd(command);
  }

  /** See {@link JavaProcess#mbeans}. */
  public Map<String, Map<String, String>> mbeans(String pattern) {
    return process.mbeans(pattern);
  }

  @Override
  public void close() {
    kill();
  }
}
