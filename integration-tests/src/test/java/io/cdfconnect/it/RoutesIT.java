package io.cdfconnect.it;

import static org.assertj.core.api.Assertions.assertThat;

import io.cdfconnect.it.harness.Stack;
import io.cdfconnect.sandbox.client.ConnectorConfig;
import io.cdfconnect.sandbox.client.KafkaClient;
import io.cdfconnect.sandbox.demo.PlantModel;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Runs the example of docs/routes.md. */
class RoutesIT {
  @RegisterExtension final Stack stack = new Stack();

  @Test
  void oneSinkWritesTwoTopicsToTwoViewsAndValidatesEachRoute() {
    PlantModel.pumps(stack.cdf());
    ConnectorConfig sink = stack.example("instances-sink-routes");
    assertThat(stack.connect().validate(sink.with("cdf.routes.pumps.view", "plant:Pump/v9")))
        .containsOnlyKeys("cdf.routes.pumps.view");
    assertThat(stack.connect().validationReply(sink).findValuesAsText("name"))
        .contains("cdf.routes.stations.property.name", "cdf.routes.pumps.jq");
    stack.start(sink);

    String pumps = stack.name("plant.pumps");
    String stations = stack.name("plant.stations");
    stack
        .kafka()
        .produce(
            Stream.of(
                KafkaClient.record(stations, "2", "{\"title\":\"North\"}"),
                KafkaClient.record(stations, "2", null),
                KafkaClient.record(pumps, "pump-7", "{\"name\":\"Booster\"}"),
                KafkaClient.record(pumps, "pump-8", "{\"name\":\"Spare\"}"),
                KafkaClient.record(pumps, "pump-8", null),
                KafkaClient.record(pumps, "pump-9", "{\"name\":\"Old\",\"installed\":\"once\"}")));
    stack.awaitCommitted(sink);

    assertThat(stack.cdf().instances("plant:Pump/v1"))
        .extracting(pump -> pump.get("externalId").asText())
        .containsExactly("pump-7");
    assertThat(stack.cdf().instances("cdf_cdm:CogniteAsset/v1"))
        .extracting(
            node -> node.get("externalId").asText() + " " + node.at("/properties/name").asText())
        .containsExactly("station-2 North");
    assertThat(stack.deadLetters(sink))
        .singleElement()
        .satisfies(letter -> assertThat(letter.reason()).startsWith("Route pumps: "));
  }
}
