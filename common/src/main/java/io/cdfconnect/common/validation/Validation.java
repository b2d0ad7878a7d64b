package io.cdfconnect.common.validation;

import io.cdfconnect.common.config.ConnectionConfig;
import io.cdfconnect.common.config.ConnectionKeys;
import io.cdfconnect.common.text.Text;
import io.cdfconnect.common.validation.Findings.Finding;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.Config;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.config.ConfigValue;

/** Checks a config in stages, each once the one before has passed: fields, combinations, CDF. */
public final class Validation {
  private final ConnectorDefinition definition;
  private final ConfigDef def;
  private final Map<String, String> props;
  private final Map<String, ConfigValue> values = new LinkedHashMap<>();

  private Validation(ConnectorDefinition definition, Map<String, String> props) {
    this.definition = definition;
    this.def = definition.configDef(props);
    this.props = props;
  }

  /** Answers {@code Connector.validate}, within 10 seconds. */
  public static Config validate(ConnectorDefinition definition, Map<String, String> props) {
    return new Validation(definition, props).allStages();
  }

  /**
   * Parses the config of a starting connector or task, with the checks that need no call.
   *
   * @throws ConfigException naming every mistake
   */
  public static AbstractConfig parse(ConnectorDefinition definition, Map<String, String> props) {
    Validation validation = new Validation(definition, props);
    validation
        .unresolved()
        .forEach(
            (key, found) -> validation.add(new Finding(key, Placeholders.explain(key, found))));
    validation.throwIfWrong();
    validation.checkFields();
    validation.throwIfWrong();
    AbstractConfig config = validation.config();
    validation.checkCombinations(config);
    validation.throwIfWrong();
    return config;
  }

  private Config allStages() {
    Set<String> unresolved = unresolved().keySet();
    checkFields();
    if (errors().isEmpty()) {
      AbstractConfig config = config();
      checkCombinations(config);
      if (errors().isEmpty() && unresolved.isEmpty()) {
        LiveCheck.run(definition, config).forEach(this::add);
      }
    }
    // What a placeholder stands for is not known until the connector starts.
    values.values().stream()
        .filter(value -> unresolved.contains(value.name()))
        .forEach(value -> value.errorMessages().clear());
    return new Config(new ArrayList<>(values.values()));
  }

  /** The placeholders that the worker has not filled in, by key. */
  private Map<String, List<String>> unresolved() {
    Map<String, List<String>> found = new TreeMap<>();
    props.forEach(
        (key, value) -> {
          if (value != null && isKnown(key)) {
            found.put(key, Placeholders.in(key, value, def));
          }
        });
    found.values().removeIf(List::isEmpty);
    return found;
  }

  private void checkFields() {
    for (ConfigValue value : def.validate(props)) {
      // Kafka adds a complaint about null to the real one when a value is missing or unreadable.
      List<String> errors = value.errorMessages();
      errors.subList(Math.min(1, errors.size()), errors.size()).clear();
      values.put(value.name(), value);
    }
    for (String key : props.keySet()) {
      if (key.startsWith("cdf.") && !isKnown(key)) {
        add(new Finding(key, definition.explainUnknown(key, props).orElseGet(() -> noSuch(key))));
      }
    }
  }

  private String noSuch(String key) {
    String hint =
        Text.nearest(key, def.names()).map(near -> " Did you mean " + near + "?").orElse("");
    return "This connector has no key " + key + "." + hint;
  }

  private boolean isKnown(String key) {
    return def.names().contains(key)
        || definition.keyPrefixes().stream().anyMatch(p -> key.startsWith(p) && !key.equals(p));
  }

  private AbstractConfig config() {
    return new AbstractConfig(def, props, false);
  }

  private void checkCombinations(AbstractConfig config) {
    ConnectionConfig connection = new ConnectionConfig(config);
    Findings findings = new Findings(connection);
    connection.checks().forEach(check -> findings.check(ConnectionKeys.BASE_URL, check));
    findings.check(ConnectionKeys.PROJECT, () -> definition.checkCombinations(config, findings));
    findings.all().forEach(this::add);
  }

  /** An undeclared key's value is not sent back: it may be a secret under a misspelt name. */
  private void add(Finding finding) {
    String message = finding.message();
    values
        .computeIfAbsent(finding.key(), ConfigValue::new)
        .addErrorMessage(
            message.contains(finding.key()) ? message : finding.key() + ": " + message);
  }

  private List<String> errors() {
    return values.values().stream().flatMap(value -> value.errorMessages().stream()).toList();
  }

  private void throwIfWrong() {
    if (!errors().isEmpty()) {
      throw new ConfigException(String.join("\n", errors()));
    }
  }
}
