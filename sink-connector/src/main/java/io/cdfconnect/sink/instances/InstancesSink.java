package io.cdfconnect.sink.instances;

import io.cdfconnect.common.api.models.InstancesApi;
import io.cdfconnect.common.api.models.ModelsApi;
import io.cdfconnect.common.client.Budget;
import io.cdfconnect.common.client.Capability;
import io.cdfconnect.common.client.CdfClient;
import io.cdfconnect.common.model.Definition;
import io.cdfconnect.common.model.ModelKeys;
import io.cdfconnect.common.runtime.TaskRuntime;
import io.cdfconnect.common.validation.Findings;
import io.cdfconnect.sink.properties.PropertyKeys;
import io.cdfconnect.sink.spi.RecordMapper;
import io.cdfconnect.sink.spi.SinkDefinition;
import java.util.List;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.ConfigDef;

/** The instances sink and the checks of its config. */
public final class InstancesSink implements SinkDefinition {
  @Override
  public Budget budget() {
    return InstancesApi.APPLY;
  }

  @Override
  public void defineKeys(ConfigDef def) {
    InstancesConfig.define(def);
  }

  @Override
  public List<String> keyPrefixes() {
    return List.of(PropertyKeys.PROPERTY_PREFIX);
  }

  @Override
  public List<String> targetChoice() {
    return List.of(InstancesConfig.VIEW, ModelKeys.CONTAINERS);
  }

  @Override
  public void checkCombinations(AbstractConfig config, Findings findings) {
    PropertyKeys.checkCombinations(config, findings);
    new InstancesConfig(config).checkCombinations(findings);
  }

  @Override
  public List<Capability> capabilities(AbstractConfig config) {
    return List.of(InstancesApi.WRITE, ModelsApi.READ);
  }

  @Override
  public void checkLive(AbstractConfig config, CdfClient client, Findings findings) {
    InstancesConfig own = new InstancesConfig(config);
    findings.check(
        own.definitionsKey(),
        () -> {
          ModelsApi models = new ModelsApi(client);
          List<Definition> definitions = models.definitions(own.definitionIds());
          own.requireWritable(definitions);
          PropertyKeys.checkLive(config, models, definitions, findings);
        });
  }

  @Override
  public RecordMapper open(TaskRuntime runtime) {
    return new InstancesMapper(runtime);
  }
}
