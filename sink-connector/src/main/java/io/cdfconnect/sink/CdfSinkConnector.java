package io.cdfconnect.sink;

import io.cdfconnect.common.Version;
import io.cdfconnect.common.runtime.TaskSlot;
import io.cdfconnect.common.validation.Validation;
import io.cdfconnect.sink.routes.RoutedSink;
import io.cdfconnect.sink.spi.SinkDefinition;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.config.Config;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.connect.connector.Task;
import org.apache.kafka.connect.errors.ConnectException;
import org.apache.kafka.connect.sink.SinkConnector;

/** What all sink connectors do alike. A subclass only names its definition. */
public abstract class CdfSinkConnector extends SinkConnector {
  /** Tells the task its connector. Connect's own key may hold an alias instead of a class. */
  private static final String CONNECTOR_CLASS = "task.cdf.connector";

  private final SinkDefinition definition;
  private Map<String, String> props = Map.of();

  protected CdfSinkConnector(SinkDefinition definition) {
    this.definition = new RoutedSink(definition);
  }

  /** The definition of the connector that made this task config. */
  static SinkDefinition definitionOf(Map<String, String> taskConfig) {
    String name = taskConfig.get(CONNECTOR_CLASS);
    try {
      CdfSinkConnector connector =
          Class.forName(name).asSubclass(CdfSinkConnector.class).getConstructor().newInstance();
      return connector.definition;
    } catch (ReflectiveOperationException e) {
      throw new ConnectException("The plugin has no sink connector " + name, e);
    }
  }

  /** Lets the command line check a config and map messages without a worker. */
  public SinkDefinition definition() {
    return definition;
  }

  @Override
  public String version() {
    return Version.get();
  }

  @Override
  public ConfigDef config() {
    return definition.configDef();
  }

  @Override
  public Config validate(Map<String, String> config) {
    return Validation.validate(definition, config);
  }

  @Override
  public void start(Map<String, String> config) {
    Validation.parse(definition, config);
    props = new HashMap<>(config);
    props.put(CONNECTOR_CLASS, getClass().getName());
  }

  @Override
  public Class<? extends Task> taskClass() {
    return CdfSinkTask.class;
  }

  @Override
  public List<Map<String, String>> taskConfigs(int maxTasks) {
    return TaskSlot.configs(props, maxTasks);
  }

  @Override
  public void stop() {}
}
