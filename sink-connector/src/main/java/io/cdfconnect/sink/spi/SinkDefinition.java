package io.cdfconnect.sink.spi;

import io.cdfconnect.common.runtime.TaskRuntime;
import io.cdfconnect.common.validation.ConnectorDefinition;
import java.util.List;
import org.apache.kafka.common.config.ConfigDef;

/** What makes one sink: its keys, their checks, and its mapper. */
public interface SinkDefinition extends ConnectorDefinition {

  /**
   * Makes a task's mapper. This runs on the thread that will call {@link RecordMapper#map}, so it
   * may block on CDF, and an exception fails the task.
   */
  RecordMapper open(TaskRuntime runtime);

  /**
   * Keys of which a config must set one to say where it writes, beyond its required keys. It is
   * empty if there is no such choice.
   */
  default List<String> targetChoice() {
    return List.of();
  }

  @Override
  default ConfigDef configDef() {
    ConfigDef def = ConnectorDefinition.super.configDef();
    PipelineConfig.define(def);
    return def;
  }
}
