package io.cdfconnect.it;

import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import io.cdfconnect.emulator.ModelBuilder;
import io.cdfconnect.emulator.control.EndpointStats;
import io.cdfconnect.emulator.control.Fault;
import io.cdfconnect.emulator.control.Faults;
import io.cdfconnect.it.harness.Stack;
import io.cdfconnect.sandbox.client.ConnectorConfig;
import io.cdfconnect.sandbox.client.DeadLetter;
import io.cdfconnect.sandbox.demo.PlantModel;
import io.cdfconnect.sandbox.io.Json;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The records and instances sinks, when CDF takes only a part of what they send. */
class ModelSinksIT {
  private static final String STREAM = "plant-alarms";

  @RegisterExtension final Stack stack = new Stack();

  @Test
  void fiveThousandRecordsSurvivePartialFailuresAndNoAcceptedOneIsSentAgain() {
    PlantModel.alarms(stack.cdf(), true);
    Faults.Active failures =
        stack.cdf().faults().add(Fault.partial(503).records(id -> Integer.parseInt(id) % 3 == 0));
    String thirtyKilobytes = "æ€😀x".repeat(3000);
    Map<String, String> texts =
        IntStream.range(0, 5000)
            .boxed()
            .collect(toMap(String::valueOf, i -> i >= 1000 && i < 2200 ? thirtyKilobytes : "ok"));
    ConnectorConfig sink = stack.example("records-sink").with("cdf.linger.ms", 1000);

    run(
        sink,
        IntStream.range(0, 5000)
            .mapToObj(String::valueOf)
            .map(id -> Json.text(Map.of("externalId", id, "text", texts.get(id))))
            .toList());

    assertThat(failures.hits()).isEqualTo(1667);
    assertThat(stack.cdf().records(STREAM))
        .hasSize(5000)
        .allSatisfy(
            record -> {
              String id = record.get("externalId").asText();
              assertThat(record.at("/properties/plant/Alarm/text").asText())
                  .isEqualTo(texts.get(id));
              assertThat(stack.cdf().timesAccepted(STREAM, "plant", id)).isEqualTo(1);
            });
    assertThat(stack.cdf().stats("/streams/*/records/upsert").statuses())
        .containsOnlyKeys(202, 503);
    assertThat(stack.deadLetters(sink)).isEmpty();
  }

  @Test
  void oneInstanceInAThousandThatCdfRefusesWithoutNamingItIsFoundInAFewRequests() {
    PlantModel.pumps(stack.cdf());
    stack.cdf().faults().add(Fault.refuse("\"pump-617\"").on("/models/instances"));
    ConnectorConfig sink = stack.example("instances-sink").with("cdf.linger.ms", 30_000);

    run(
        sink,
        IntStream.range(0, 1000)
            .mapToObj(i -> Json.text(Map.of("externalId", "pump-" + i, "ratedFlow", i)))
            .toList());

    assertThat(stack.cdf().instances("plant:Pump/v1")).hasSize(999);
    assertThat(stack.deadLetters(sink)).extracting(DeadLetter::offset).containsExactly(617L);
    EndpointStats applies = stack.cdf().stats("/models/instances");
    assertThat(applies.calls()).isLessThanOrEqualTo(1 + 25);
  }

  @Test
  void anItemTooBigForAnyRequestIsOneDeadLetter() {
    // Kafka carries 1 MB a message, so the text is written to 90 properties.
    ModelBuilder model = PlantModel.alarms(stack.cdf(), true);
    ConnectorConfig sink = stack.example("records-sink");
    for (int i = 0; i < 90; i++) {
      model.container("Alarm", "record", "copy" + i + " text");
      sink = sink.with("cdf.property.copy" + i, "${item.text}");
    }

    run(
        sink,
        List.of("small", "x".repeat(120_000), "tiny").stream()
            .map(text -> Json.text(Map.of("externalId", text.length(), "text", text)))
            .toList());

    assertThat(stack.cdf().records(STREAM)).hasSize(2);
    assertThat(stack.deadLetters(sink))
        .singleElement()
        .satisfies(letter -> assertThat(letter.offset()).isEqualTo(1))
        .satisfies(letter -> assertThat(letter.reason()).contains("bytes"));
    assertThat(stack.cdf().stats("/streams/*/records/upsert").statuses()).containsOnlyKeys(202);
  }

  private void run(ConnectorConfig sink, List<String> messages) {
    stack.kafka().ensureTopics(sink.inputTopics(), 1);
    stack.kafka().produce(sink.get("topics"), messages);
    stack.start(sink);
    stack.awaitCommitted(sink);
  }
}
