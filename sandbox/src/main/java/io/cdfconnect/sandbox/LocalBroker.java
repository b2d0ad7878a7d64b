package io.cdfconnect.sandbox;

import io.cdfconnect.sandbox.io.Disk;
import io.cdfconnect.sandbox.io.Ports;
import io.cdfconnect.sandbox.process.JavaCommand;
import io.cdfconnect.sandbox.process.JavaProcess;
import io.cdfconnect.sandbox.process.Log;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A KRaft broker that is its own controller, in a child JVM. */
final class LocalBroker implements Broker {
  private static final String CLUSTER_ID = "kafka-connect-cdf-demw";

  private final Path folder;
  private final String address;
  private final JavaCommand command;
  private JavaProcess process;

  /** Returns as soon as the process exists: Kafka's clients wait for it by themselves. */
  LocalBroker(Path folder, int port, List<String> jvmFlags) {
    this.folder = folder;
    this.address = Ports.LOOPBACK + ":" + port;
    String config =
        Disk.writeProperties(folder.resolve("server.properties"), settings(folder, address))
            .toString();
    List<Path> jars = Artifacts.of("broker", Checkout.KAFKA_VERSION);
    List<String> flags = new ArrayList<>(jvmFlags);
    flags.addAll(
        List.of(
            "-Xms256m",
            "-Xmx1g",
            Log.configure(folder, "WARN", Map.of("kafka.server.KafkaRaftServer", "INFO"))));
    // The broker asks Log4j 2 for its loggers, although it writes through SLF4J.
    flags.add("-Dlog4j.provider=org.apache.logging.log4j.simple.internal.SimpleProvider");
    List<String> format = List.of("format", "--cluster-id", CLUSTER_ID, "--config", config);
    JavaProcess.start(
            new JavaCommand(jars, flags, Map.of(), "kafka.tools.StorageTool", format), folder)
        .awaitSuccess();
    this.command = new JavaCommand(jars, flags, Map.of(), "kafka.Kafka", List.of(config));
    this.process = JavaProcess.start(command, folder);
  }

  private static Map<String, String> settings(Path folder, String address) {
    String controller = Ports.LOOPBACK + ":" + Ports.free();
    Map<String, String> settings = new HashMap<>(SETTINGS);
    settings.put("process.roles", "broker,controller");
    settings.put("node.id", "1");
    settings.put("controller.quorum.voters", "1@" + controller);
    settings.put("controller.listener.names", "CONTROLLER");
    settings.put("listeners", "PLAINTEXT://" + address + ",CONTROLLER://" + controller);
    settings.put("advertised.listeners", "PLAINTEXT://" + address);
    settings.put("log.dirs", folder.resolve("data").toString());
    // The broker serves only after a heartbeat has told the controller that it has caught up.
    settings.put("broker.heartbeat.interval.ms", "500");
    return settings;
  }

  @Override
  public void awaitReady() {
    awaitStart(process.log());
  }

  private void awaitStart(Log log) {
    process.await("the broker to start", () -> log.text().contains("Kafka Server started"));
  }

  @Override
  public String bootstrapServers() {
    return address;
  }

  @Override
  public void restart() {
    process.terminate();
    Log log = process.log().fromNow();
    process = JavaProcess.start(command, folder);
    awaitStart(log);
  }

  @Override
  public void close() {
    process.kill();
    Disk.delete(folder.resolve("data"));
  }
}
