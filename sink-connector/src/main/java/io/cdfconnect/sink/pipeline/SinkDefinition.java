package io.cdfconnect.sink.pipeline;

import io.cdfconnect.common.runtime.TaskRuntime;
import io.cdfconnect.common.validation.ConnectorDefinition;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.ConfigDef;

/** What makes one sink: its keys, their checks, and its target. */
public interface SinkDefinition extends ConnectorDefinition {

  /**
   * Makes a task's target. This runs on the thread that will call {@link Target#map}, so it may
   * block on CDF, and an exception fails the task.
   */
  Target open(TaskRuntime runtime);

  /** Finds the gists for {@link Target#mapGist}, in a sink whose messages can be that small. */
  default Gist.Reader gistReader(AbstractConfig config) {
    return Gist.Reader.NONE;
  }

  @Override
  default ConfigDef configDef() {
    ConfigDef def = ConnectorDefinition.super.configDef();
    PipelineConfig.define(def);
    return def;
  }
}
