package io.cdfconnect.cli.kafka;

import io.cdfconnect.cli.config.ConfigFiles;
import io.cdfconnect.cli.config.ConnectorConfig;
import io.cdfconnect.cli.config.Variables;
import io.cdfconnect.cli.terminal.Terminal;
import io.cdfconnect.cli.terminal.WrongCallException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.kafka.common.config.ConfigDef;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how to reach Kafka. They have the names that Kafka's own tools use. */
public final class KafkaOptions {
  private static final String SERVERS = "bootstrap.servers";

  /** Only these are taken, so that a worker's file can be given without its group or converters. */
  private static final Pattern CONNECTION_KEY =
      Pattern.compile(
          "(bootstrap|security|sasl|ssl|socket)\\..*|client\\.dns\\.lookup|compression\\.type|(request|default\\.api)\\.timeout\\.ms");

  @Option(
      names = "--bootstrap-server",
      order = 50,
      paramLabel = "HOST:PORT",
      description = "The Kafka brokers to connect to.")
  private @Nullable String servers;

  @Option(
      names = "--command-config",
      order = 51,
      paramLabel = "FILE",
      description =
          "A properties file with Kafka's client settings, such as those for SASL and TLS.")
  private @Nullable Path file;

  @Option(
      names = "--command-property",
      order = 52,
      paramLabel = "KEY=VALUE",
      description = "One client setting, which overrides the file.")
  private List<String> properties = new ArrayList<>();

  /** The options override the file, which overrides the connector's own consumer settings. */
  public Cluster cluster(ConnectorConfig config, Terminal terminal) {
    Map<String, String> given = config.withPrefix("consumer.override.");
    if (file != null) {
      given.putAll(ConfigFiles.read(file));
    }
    given.keySet().removeIf(key -> !CONNECTION_KEY.matcher(key).matches());
    for (String property : properties) {
      String[] parts = property.split("=", 2);
      if (parts.length < 2) {
        throw new WrongCallException("--command-property takes KEY=VALUE.");
      }
      given.put(parts[0], parts[1]);
    }
    if (servers != null) {
      given.put(SERVERS, servers);
    }
    Map<String, String> settings = Variables.fill(given, terminal.variables());
    terminal.secrets().addFrom(settings, new ConfigDef());
    List<String> unset = Variables.explainUnset(settings, key -> true);
    if (!unset.isEmpty()) {
      throw new WrongCallException(String.join("\n", unset));
    }
    if (!settings.containsKey(SERVERS)) {
      throw new WrongCallException(
          "Say where Kafka is, with --bootstrap-server HOST:PORT or --command-config FILE.");
    }
    // The sink sees the messages of open and aborted transactions unless it is told otherwise.
    config
        .get("consumer.override.isolation.level")
        .ifPresent(level -> settings.putIfAbsent("isolation.level", level));
    return new Cluster(settings);
  }
}
