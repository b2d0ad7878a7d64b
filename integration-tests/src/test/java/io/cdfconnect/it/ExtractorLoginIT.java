package io.cdfconnect.it;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.emulator.EmulatedProject;
import io.cdfconnect.it.harness.Stack;
import io.cdfconnect.sandbox.client.ConnectorConfig;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Runs with no more rights than Cognite's own group for an extractor has. */
class ExtractorLoginIT {
  private static final String ASSET =
      """
      {"items":[{"instanceType":"node","space":"plant","externalId":"pump-1","sources":[{
        "source":{"type":"view","space":"cdf_cdm","externalId":"CogniteAsset","version":"v1"},
        "properties":{"name":"Feed pump"}}]}]}""";
  private static final String KEPWARE =
      """
      {"timestamp":1772625601250,"values":[
        {"id":"station.pump-1.Flow","v":118.5,"q":true,"t":1772625600000},
        {"id":"station.pump-1.Running","v":true,"q":true,"t":1772625600000},
        {"id":"station.pump-9.Pressure","v":4.2,"q":true,"t":1772625600000}]}""";

  @RegisterExtension final Stack stack = new Stack();

  @Test
  void kepwareReadingsBecomeNodesWithUnitsThatAreLinkedToTheirAssets() {
    EmulatedProject cdf = stack.cdf();
    cdf.post("/models/spaces", "{\"items\":[{\"space\":\"plant\"}]}");
    cdf.post("/models/instances", ASSET);
    cdf.login().grantOnlyAsExtractor("plant");
    ConnectorConfig sink = stack.example("datapoints-sink-assets");
    stack.start(sink);

    stack.kafka().produce(sink.get("topics"), List.of(KEPWARE));
    stack.awaitCommitted(sink);

    assertThat(
            cdf.instances("cdf_cdm:CogniteTimeSeries/v1").stream().map(ExtractorLoginIT::describe))
        .contains(
            "pump-1 Flow in volume_flow_rate:m3-per-hr on pump-1",
            "pump-1 Running in nothing on pump-1",
            "pump-9 Pressure in pressure:bar on nothing");
    assertThat(cdf.count("datapoints")).isEqualTo(3);
    assertThat(stack.deadLetters(sink)).isEmpty();
    assertThat(stack.log()).contains("CDF has no asset \"plant:pump-9\"");
  }

  private static String describe(JsonNode node) {
    return "%s in %s on %s"
        .formatted(
            node.at("/properties/name").asText(),
            node.at("/properties/unit/externalId").asText("nothing"),
            node.at("/properties/assets/0/externalId").asText("nothing"));
  }
}
