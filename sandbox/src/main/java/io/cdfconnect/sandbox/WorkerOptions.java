package io.cdfconnect.sandbox;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** How a worker differs from the sandbox's usual one. */
public final class WorkerOptions {
  String kafkaVersion = Checkout.KAFKA_VERSION;
  String heap = "768m";
  @Nullable String group;
  int port;
  boolean quickStart = true;
  String rootLogLevel = "WARN";
  final Map<String, String> logLevels = new HashMap<>(Map.of("io.cdfconnect", "INFO"));
  final List<Path> plugins = new ArrayList<>();
  final List<String> jvmFlags = new ArrayList<>();
  final Map<String, String> properties = new HashMap<>();
  final Map<String, String> environment = new HashMap<>();

  /** Any release of Connect from 3.6 on. */
  public WorkerOptions kafkaVersion(String version) {
    this.kafkaVersion = version;
    return this;
  }

  /** As for -Xmx: "256m". */
  public WorkerOptions heap(String size) {
    this.heap = size;
    return this;
  }

  /** Workers of one group form a cluster. With none set, the worker is a cluster of its own. */
  public WorkerOptions group(String name) {
    this.group = name;
    return this;
  }

  /** The port of the REST API; a free one if not set. */
  public WorkerOptions port(int number) {
    this.port = number;
    return this;
  }

  /** Lets source connectors ask for {@code exactly.once.support=required}. */
  public WorkerOptions exactlyOnce() {
    return property("exactly.once.source.support", "enabled");
  }

  /** Keeps the JVM's optimising compiler, which benchmarks need and short runs only wait for. */
  public WorkerOptions fullSpeed() {
    this.quickStart = false;
    return this;
  }

  /** The level of every logger. Without it the connectors log from INFO, and the rest from WARN. */
  public WorkerOptions logLevel(String level) {
    this.rootLogLevel = level;
    return logLevel("io.cdfconnect", level);
  }

  public WorkerOptions logLevel(String logger, String level) {
    logLevels.put(logger, level);
    return this;
  }

  /** Adds an entry to {@code plugin.path}: a folder that holds a folder or jar for each plugin. */
  public WorkerOptions pluginPath(Path folder) {
    plugins.add(folder.toAbsolutePath());
    return this;
  }

  public WorkerOptions jvmFlag(String flag) {
    jvmFlags.add(flag);
    return this;
  }

  /** Sets a key of the worker's configuration. */
  public WorkerOptions property(String key, String value) {
    properties.put(key, value);
    return this;
  }

  /** Sets a variable, which connectors can read as <code>${env:NAME}</code>. */
  public WorkerOptions environment(String name, String value) {
    environment.put(name, value);
    return this;
  }
}
