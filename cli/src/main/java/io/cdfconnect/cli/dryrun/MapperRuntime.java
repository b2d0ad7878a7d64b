package io.cdfconnect.cli.dryrun;

import io.cdfconnect.cli.config.ConnectorConfig;
import io.cdfconnect.cli.config.Variables;
import io.cdfconnect.cli.terminal.WrongCallException;
import io.cdfconnect.common.config.ConnectionKeys;
import io.cdfconnect.common.runtime.TaskRuntime;
import io.cdfconnect.sink.CdfInstancesSinkConnector;
import io.cdfconnect.sink.CdfRecordsSinkConnector;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigValue;

/** Opens the runtime that a sink's mapper needs, with a login only where mapping depends on CDF. */
final class MapperRuntime {
  /** These satisfy validation. The client that is made from them is closed before any use. */
  private static final Map<String, String> NO_LOGIN =
      Map.of(
          ConnectionKeys.BASE_URL, "http://127.0.0.1",
          ConnectionKeys.PROJECT, "none",
          ConnectionKeys.TOKEN, "none");

  private MapperRuntime() {}

  static TaskRuntime open(ConnectorConfig config, List<String> notes) {
    boolean readsModel =
        config.connector() instanceof CdfInstancesSinkConnector
            || config.connector() instanceof CdfRecordsSinkConnector;
    return readsModel ? withLogin(config) : withoutLogin(config, notes);
  }

  private static TaskRuntime withLogin(ConnectorConfig config) {
    List<String> unset = Variables.explainUnset(config.props(), key -> key.startsWith("cdf."));
    if (!unset.isEmpty()) {
      throw new WrongCallException(
          "This sink reads its properties from the data model in CDF, so it needs a login.\n"
              + String.join("\n", unset));
    }
    Map<String, String> props = new HashMap<>(config.props());
    // A task would wait for as long as an outage lasts.
    props.put(ConnectionKeys.RETRY_TIMEOUT, "2000");
    props.put(ConnectionKeys.REQUEST_TIMEOUT, "10000");
    return TaskRuntime.forDryRun(config.definition(), props);
  }

  private static TaskRuntime withoutLogin(ConnectorConfig config, List<String> notes) {
    Map<String, String> props = new TreeMap<>(config.props());
    props.keySet().removeAll(ConnectionKeys.define(config.definition().budget()).names());
    ConfigDef declared = config.definition().configDef(props);
    for (String key : List.copyOf(props.keySet())) {
      String value = props.getOrDefault(key, "");
      if (key.startsWith("cdf.") && !Variables.unset(value).isEmpty()) {
        String standIn = Variables.withNames(value);
        String unset = String.join(" and ", Variables.unset(value));
        if (takes(declared, key, standIn)) {
          props.put(key, standIn);
          notes.add("Nothing fills in %s, so %s is taken to be %s.".formatted(unset, key, standIn));
        } else {
          props.remove(key);
          notes.add("Nothing fills in %s, so %s is left out.".formatted(unset, key));
        }
      }
    }
    props.putAll(NO_LOGIN);
    TaskRuntime runtime = TaskRuntime.forDryRun(config.definition(), props);
    runtime.client().close();
    return runtime;
  }

  private static boolean takes(ConfigDef declared, String key, String value) {
    ConfigValue checked = declared.validateAll(Map.of(key, value)).get(key);
    return checked == null || checked.errorMessages().isEmpty();
  }
}
