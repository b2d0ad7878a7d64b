package io.cdfconnect.cli.config;

import io.cdfconnect.cli.terminal.Terminal;
import io.cdfconnect.cli.terminal.WrongCallException;
import io.cdfconnect.common.validation.ConnectorDefinition;
import io.cdfconnect.sink.CdfSinkConnector;
import io.cdfconnect.source.polling.PollingConnector;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.kafka.connect.connector.Connector;
import org.apache.kafka.connect.sink.SinkConnector;
import org.apache.kafka.connect.source.SourceConnector;

/** A connector's config, with its variables filled in as far as they are set. */
public final class ConnectorConfig {
  private static final String CLASS = "connector.class";

  private final Map<String, String> props;
  private final Connector connector;
  private final ConnectorDefinition definition;

  private ConnectorConfig(
      Map<String, String> props, Connector connector, ConnectorDefinition definition) {
    this.props = props;
    this.connector = connector;
    this.definition = definition;
  }

  static ConnectorConfig read(Path file, Terminal terminal) {
    Map<String, String> props = Variables.fill(ConfigFiles.read(file), terminal.variables());
    String name = props.get(CLASS);
    if (name == null) {
      throw new WrongCallException(
          file + " has no " + CLASS + ", so it is not a connector's config.");
    }
    Connector connector =
        Plugins.create(SinkConnector.class, name)
            .map(Connector.class::cast)
            .or(() -> Plugins.create(SourceConnector.class, name))
            .orElse(null);
    ConnectorDefinition definition;
    if (connector instanceof CdfSinkConnector sink) {
      definition = sink.definition();
    } else if (connector instanceof PollingConnector source) {
      definition = source.definition();
    } else {
      throw new WrongCallException(
          "%s is %s, which is not one of the CDF connectors.".formatted(CLASS, name));
    }
    terminal.secrets().addFrom(props, definition.configDef());
    return new ConnectorConfig(props, connector, definition);
  }

  public Map<String, String> props() {
    return props;
  }

  public Connector connector() {
    return connector;
  }

  public ConnectorDefinition definition() {
    return definition;
  }

  /** The value of a key, unless it is missing or blank. */
  public Optional<String> get(String key) {
    return Optional.ofNullable(props.get(key)).map(String::strip).filter(text -> !text.isEmpty());
  }

  /** The elements of a comma-separated value. */
  public List<String> list(String key) {
    return get(key).stream().flatMap(Pattern.compile("\\s*,\\s*")::splitAsStream).toList();
  }

  /** The keys that begin with a prefix, without it. */
  public Map<String, String> withPrefix(String prefix) {
    Map<String, String> found = new HashMap<>();
    props.forEach(
        (key, value) -> {
          if (key.startsWith(prefix)) {
            found.put(key.substring(prefix.length()), value);
          }
        });
    return found;
  }
}
