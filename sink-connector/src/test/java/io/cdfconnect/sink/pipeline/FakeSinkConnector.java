package io.cdfconnect.sink.pipeline;

import io.cdfconnect.common.client.Budget;
import io.cdfconnect.common.client.Capability;
import io.cdfconnect.common.runtime.TaskRuntime;
import io.cdfconnect.sink.CdfSinkConnector;
import io.cdfconnect.sink.spi.RecordMapper;
import io.cdfconnect.sink.spi.SinkDefinition;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.ConfigDef;

/** A sink whose target is given by the test, and which makes no call. */
public final class FakeSinkConnector extends CdfSinkConnector {
  private static final Map<String, RecordMapper> targets = new ConcurrentHashMap<>();

  public FakeSinkConnector() {
    super(new Definition());
  }

  /** The config of a connector with this target, and these keys and values besides. */
  static Map<String, String> config(RecordMapper target, String... more) {
    String name = "fake-" + targets.size();
    targets.put(name, target);
    Map<String, String> props = new HashMap<>();
    props.put("name", name);
    props.put("cdf.base.url", "http://127.0.0.1:1");
    props.put("cdf.project", "plant");
    props.put("cdf.auth.token", "unused");
    props.put("cdf.linger.ms", "5");
    for (int i = 0; i < more.length; i += 2) {
      props.put(more[i], more[i + 1]);
    }
    return props;
  }

  private static final class Definition implements SinkDefinition {
    @Override
    public RecordMapper open(TaskRuntime runtime) {
      return Objects.requireNonNull(targets.get(runtime.connectorName()), "no mapper");
    }

    @Override
    public Budget budget() {
      return FakeCdf.WRITES;
    }

    @Override
    public void defineKeys(ConfigDef def) {}

    @Override
    public List<Capability> capabilities(AbstractConfig config) {
      return List.of();
    }
  }
}
