package io.cdfconnect.it;

import static org.assertj.core.api.Assertions.assertThat;

import io.cdfconnect.it.harness.Stack;
import io.cdfconnect.sandbox.Checkout;
import io.cdfconnect.sandbox.client.ConnectorConfig;
import io.cdfconnect.sandbox.client.KafkaClient;
import io.cdfconnect.sandbox.demo.PlantModel;
import io.cdfconnect.sandbox.io.Disk;
import io.cdfconnect.sandbox.io.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Runs docs/recipes/debezium.md from its files. */
class DebeziumRecipeIT {
  @RegisterExtension final Stack stack = new Stack();

  @Test
  void theViewEndsAsTheTableDidLessTheRowThatDoesNotFit() {
    PlantModel.pumps(stack.cdf());
    ConnectorConfig sink = stack.example("recipes/debezium-sink");
    stack.start(sink);

    stack
        .kafka()
        .produce(
            Disk.read(Checkout.EXAMPLES.resolve("recipes/debezium-messages.tsv"))
                .lines()
                .map(line -> line.split("\t", 2))
                .map(
                    parts ->
                        KafkaClient.record(
                            sink.get("topics"), parts[0], parts[1].isEmpty() ? null : parts[1])));
    stack.awaitCommitted(sink);

    assertThat(stack.cdf().instances("plant:Pump/v1"))
        .singleElement()
        .satisfies(pump -> assertThat(pump.get("externalId").asText()).isEqualTo("pump-7"))
        .extracting(pump -> pump.get("properties"))
        .isEqualTo(
            Json.parse(
                """
                {"name":"Booster pump","state":"stopped","installed":"2019-05-14",
                 "station":{"space":"plant","externalId":"station-2"}}"""));
    assertThat(stack.deadLetters(sink))
        .singleElement()
        .satisfies(
            letter ->
                assertThat(Disk.read(Checkout.ROOT.resolve("docs/recipes/debezium.md")))
                    .contains("reason: " + letter.reason()));
    assertThat(stack.log()).doesNotContain("matches no property");
  }
}
