package io.cdfconnect.sink.datapoints.sparkplug;

import io.cdfconnect.common.api.raw.RawApi;
import io.cdfconnect.common.api.raw.RawTable;
import io.cdfconnect.common.client.Capability;
import io.cdfconnect.common.client.CdfClient;
import io.cdfconnect.common.config.Choices;
import io.cdfconnect.common.config.KeyGroup;
import io.cdfconnect.common.config.Parsed;
import io.cdfconnect.common.validation.Findings;
import io.cdfconnect.sink.mapping.input.InputFormat;
import io.cdfconnect.sink.mapping.input.InputKeys;
import io.cdfconnect.sink.mapping.template.Template;
import java.util.List;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.ConfigDef;

/** The config keys of {@code cdf.input.format=sparkplug}. */
public record SparkplugKeys(AbstractConfig config) {
  static final String TOPIC = "cdf.sparkplug.topic";
  static final String DATABASE = "cdf.sparkplug.database";
  static final String ON_DEATH = "cdf.sparkplug.on.death";

  private static final String DEFAULT_TOPIC = "${key}";
  private static final String DEFAULT_DATABASE = "kafka-connect";

  enum OnDeath {
    IGNORE,
    MARK
  }

  public static void define(ConfigDef def) {
    KeyGroup keys = new KeyGroup(def, "Sparkplug");
    keys.key(TOPIC, ConfigDef.Type.STRING, "MQTT topic")
        .byDefault(DEFAULT_TOPIC)
        .check(Template.VALIDATOR)
        .define("Where a Sparkplug message has its MQTT topic, such as ${header.mqtt_topic}.");
    keys.key(DATABASE, ConfigDef.Type.STRING, "Database for births")
        .byDefault(DEFAULT_DATABASE)
        .check(new Parsed("a RAW database", RawTable::checkDatabase))
        .define(
            "The RAW database that keeps the births, in a table that is named after the connector."
                + " Both are created if they do not exist.");
    keys.choice(ON_DEATH, "On a death", OnDeath.IGNORE)
        .define(
            "mark writes a Bad point without a value for each metric of an edge node or device"
                + " that dies.");
  }

  /** Whether the config reads Sparkplug messages. */
  public boolean inUse() {
    return InputFormat.of(config) == InputFormat.SPARKPLUG;
  }

  /** Finds the keys that would have no effect, and a topic that no message could give. */
  public void checkCombinations(Findings findings) {
    String topic = config.getString(TOPIC);
    if (inUse() && (topic == null || topic.isEmpty() || topic().isConstant())) {
      findings.add(TOPIC, TOPIC + " needs a placeholder, such as ${key} or ${header.mqtt_topic}.");
    }
    if (inUse() && config.getString(DATABASE) == null) {
      findings.add(DATABASE, DATABASE + " needs a value.");
    }
    if (!inUse() && marksDeaths()) {
      findings.add(ON_DEATH, ON_DEATH + " needs " + InputKeys.FORMAT + "=sparkplug.");
    }
    if (!inUse() && !DEFAULT_TOPIC.equals(topic)) {
      findings.add(TOPIC, TOPIC + " needs " + InputKeys.FORMAT + "=sparkplug.");
    }
  }

  /** What the login needs to keep births. */
  public List<Capability> capabilities() {
    return inUse() ? List.of(RawApi.READ, RawApi.WRITE) : List.of();
  }

  /** Tries to read the table of births, which the login's scope may leave out. */
  public void checkLive(CdfClient client, Findings findings) {
    if (inUse()) {
      String connector = String.valueOf(config.originals().getOrDefault("name", "unnamed"));
      findings.check(DATABASE, () -> new BirthTable(client, database(), connector).probe());
    }
  }

  Template topic() {
    return Template.compile(TOPIC, config.getString(TOPIC));
  }

  String database() {
    return config.getString(DATABASE);
  }

  boolean marksDeaths() {
    return Choices.get(config, ON_DEATH, OnDeath.class) == OnDeath.MARK;
  }
}
