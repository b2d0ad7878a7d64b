package io.cdfconnect.sink.routes;

import io.cdfconnect.common.client.Budget;
import io.cdfconnect.common.client.Capability;
import io.cdfconnect.common.client.CdfClient;
import io.cdfconnect.common.runtime.TaskRuntime;
import io.cdfconnect.common.validation.Findings;
import io.cdfconnect.sink.spi.RecordMapper;
import io.cdfconnect.sink.spi.SinkDefinition;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.ConfigDef;

/** Gives a sink routes. Under a config that lists none, it is the sink itself. */
public final class RoutedSink implements SinkDefinition {
  private final SinkDefinition sink;
  private final RouteKeys keys;

  public RoutedSink(SinkDefinition sink) {
    this.sink = sink;
    this.keys = new RouteKeys(sink);
  }

  @Override
  public Budget budget() {
    return sink.budget();
  }

  @Override
  public void defineKeys(ConfigDef def) {
    sink.defineKeys(def);
    RouteKeys.defineList(def);
  }

  @Override
  public List<String> keyPrefixes() {
    return sink.keyPrefixes();
  }

  @Override
  public List<String> targetChoice() {
    return sink.targetChoice();
  }

  @Override
  public ConfigDef configDef(Map<String, String> props) {
    return keys.withRoutes(configDef(), props);
  }

  @Override
  public Optional<String> explainUnknown(String key, Map<String, String> props) {
    return keys.explainUnknown(key, props);
  }

  @Override
  public void checkCombinations(AbstractConfig config, Findings findings) {
    if (!hasRoutes(config)) {
      sink.checkCombinations(config, findings);
      return;
    }
    RouteTable table = table(config);
    for (String topic : table.unroutedTopics()) {
      findings.add(RouteKeys.ROUTES, table.explainUnrouted(topic));
    }
    RouteChecks.inTurn(table.all(), config, findings, this::checkCombinations);
  }

  private void checkCombinations(Route route, Findings findings) {
    List<String> missing = keys.required().stream().filter(key -> !route.has(key)).toList();
    missing.forEach(key -> findings.add(key, key + " needs a value"));
    if (missing.isEmpty()) {
      sink.checkCombinations(route.config(sink), findings);
    }
  }

  @Override
  public List<Capability> capabilities(AbstractConfig config) {
    if (!hasRoutes(config)) {
      return sink.capabilities(config);
    }
    return table(config).all().stream()
        .flatMap(route -> sink.capabilities(route.config(sink)).stream())
        .distinct()
        .toList();
  }

  @Override
  public void checkLive(AbstractConfig config, CdfClient client, Findings findings) {
    if (!hasRoutes(config)) {
      sink.checkLive(config, client, findings);
      return;
    }
    RouteChecks.atOnce(
        table(config).all(),
        config,
        findings,
        (route, ofRoute) -> sink.checkLive(route.config(sink), client, ofRoute));
  }

  @Override
  public RecordMapper open(TaskRuntime runtime) {
    if (!hasRoutes(runtime.config())) {
      return sink.open(runtime);
    }
    return new RoutingMapper(
        table(runtime.config()), route -> sink.open(runtime.withConfig(route.config(sink))));
  }

  private static boolean hasRoutes(AbstractConfig config) {
    return !RouteKeys.names(config.originals()).isEmpty();
  }

  private RouteTable table(AbstractConfig config) {
    return new RouteTable(sink, keys, config);
  }
}
