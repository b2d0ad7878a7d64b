package io.cdfconnect.common.validation;

import io.cdfconnect.common.client.Budget;
import io.cdfconnect.common.client.Capability;
import io.cdfconnect.common.client.CdfClient;
import io.cdfconnect.common.config.ConnectionKeys;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.ConfigDef;

/** What one connector adds to the config that all have, and how to check it. */
public interface ConnectorDefinition {

  /** The budget that its data moves under. It gives the default concurrency. */
  Budget budget();

  /** Adds its own keys. */
  void defineKeys(ConfigDef def);

  /** Beginnings of keys whose ends the user chooses, such as {@code cdf.property.}. */
  default List<String> keyPrefixes() {
    return List.of();
  }

  /** Checks keys against each other, once each is valid alone. Makes no call. */
  default void checkCombinations(AbstractConfig config, Findings findings) {}

  /** What the login cannot do without, under this config. */
  List<Capability> capabilities(AbstractConfig config);

  /** Checks the config against CDF, once the login works. Creates nothing. */
  default void checkLive(AbstractConfig config, CdfClient client, Findings findings) {}

  /** All its keys. */
  default ConfigDef configDef() {
    ConfigDef def = ConnectionKeys.define(budget());
    defineKeys(def);
    return def;
  }

  /** All its keys under this config, whose values may bring more keys, as a list of routes does. */
  default ConfigDef configDef(Map<String, String> props) {
    return configDef();
  }

  /** Says why this config may not have a key, if there is more to say than that it is unknown. */
  default Optional<String> explainUnknown(String key, Map<String, String> props) {
    return Optional.empty();
  }
}
