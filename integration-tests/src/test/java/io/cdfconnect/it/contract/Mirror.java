package io.cdfconnect.it.contract;

import io.cdfconnect.emulator.EmulatedProject;
import io.cdfconnect.it.harness.Stack;
import io.cdfconnect.sandbox.client.ConnectorConfig;
import java.util.Locale;
import java.util.Map;

/**
 * All eleven connectors, set to copy one project to another. Both projects need the space {@code
 * plant} with view {@code Pump/v1} and record container {@code Alarm}, and the stream {@code
 * alarms}; the origin also the RAW table {@code plant/samples}.
 */
final class Mirror {
  private static final Map<String, String> JSON_KEYS =
      Map.of(
          "key.converter",
          "org.apache.kafka.connect.json.JsonConverter",
          "key.converter.schemas.enable",
          "false");

  private final Stack stack;
  private final EmulatedProject target;

  Mirror(Stack stack, EmulatedProject target) {
    this.stack = stack;
    this.target = target;
  }

  /** Starts them all, with these keys to choose the datapoints. */
  void start(Map<String, String> datapointKeys) {
    Map<String, String> records = Map.of("cdf.stream", "alarms", "cdf.containers", "plant:Alarm");
    stack.start(
        source("Datapoints").with("cdf.subscription", "mirror").with(datapointKeys),
        source("Instances").with(JSON_KEYS).with("cdf.views", "plant:Pump/v1"),
        source("Records").with(JSON_KEYS).with(records),
        source("Events"),
        source("Raw").with("cdf.raw.database", "plant").with("cdf.raw.tables", "samples"),
        source("Catalog")
            .with("kafka.topic", topic("${resource}"))
            .with("cdf.resources", "assets,timeseries,files,sequences"),
        sink("Datapoints"),
        sink("Instances").with(JSON_KEYS).with("cdf.view", "plant:Pump/v1"),
        sink("Records").with(JSON_KEYS).with(records),
        sink("Events"),
        sink("Raw").with("cdf.raw.database", "plant").with("cdf.raw.table", "samples"));
  }

  /** The topic of a kind of connector, or of a catalog resource. */
  String topic(String kind) {
    return stack.name(kind.toLowerCase(Locale.ROOT));
  }

  ConnectorConfig sink(String kind) {
    return stack
        .sink(kind, topic(kind))
        .with(target.connectorConfig())
        .with("cdf.on.delete", "delete");
  }

  private ConnectorConfig source(String kind) {
    return stack.source(kind, topic(kind)).with("cdf.poll.interval.ms", 200);
  }
}
