package io.cdfconnect.it.classic;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.emulator.control.Fault;
import io.cdfconnect.it.harness.Stack;
import io.cdfconnect.sandbox.client.ConnectorConfig;
import io.cdfconnect.sandbox.client.KafkaClient;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class EventsAndRawSinksIT {
  private static final int MESSAGES = 2500;

  @RegisterExtension final Stack stack = new Stack();

  @Test
  void eventsAreStoredOnceThroughLostRepliesAndAReplay() {
    ConnectorConfig sink = stack.example("events-sink");
    stack.cdf().faults().add(Fault.lostReply().on("/events").times(2));
    List<String> messages = new ArrayList<>();
    IntStream.range(0, MESSAGES).forEach(i -> messages.add("{\"description\": \"" + i + "\"}"));
    messages.add(1000, "{\"assetExternalIds\": [\"pump-9\"]}");

    stack.start(sink);
    stack.kafka().produce(sink.get("topics"), messages);
    stack.awaitCommitted(sink);
    List<JsonNode> before = stack.cdf().events();
    assertThat(stack.deadLetters(sink))
        .singleElement()
        .satisfies(letter -> assertThat(letter.reason()).contains("pump-9"));
    stack.cdf().resetStats();
    replay(sink);

    assertThat(before)
        .extracting(e -> e.get("description"))
        .hasSize(MESSAGES)
        .doesNotHaveDuplicates();
    assertThat(stack.cdf().stats("/events/update").items()).isEqualTo(MESSAGES);
    assertThat(stack.cdf().count("events")).isEqualTo(MESSAGES);
  }

  @Test
  void rowsEndWithTheLastValueOfEachKeyThroughFaultsAndAReplay() {
    ConnectorConfig sink = stack.example("raw-sink").with("cdf.on.delete", "delete");
    String topic = sink.get("topics");
    stack
        .cdf()
        .faults()
        .add(Fault.status(503).afterApplying().on("/raw/dbs/*/tables/*/rows").times(2));

    stack.start(sink);
    stack
        .kafka()
        .produce(
            IntStream.range(0, MESSAGES)
                .mapToObj(i -> KafkaClient.record(topic, "k" + i % 500, "{\"n\": " + i + "}")));
    stack.kafka().produce(topic, "k0", null);
    stack.awaitCommitted(sink);
    Map<String, JsonNode> before = stack.cdf().rows("plant", "lab-samples");
    replay(sink);

    assertThat(before).hasSize(499).doesNotContainKey("k0");
    before.forEach((key, row) -> assertThat("k" + (row.path("n").asInt() - 2000)).isEqualTo(key));
    assertThat(stack.cdf().rows("plant", "lab-samples")).isEqualTo(before);
    assertThat(stack.deadLetters(sink)).isEmpty();
  }

  private void replay(ConnectorConfig sink) {
    stack.connect().stop(sink.name());
    stack.connect().resetOffsets(sink.name());
    stack.connect().resume(sink.name());
    stack.awaitCommitted(sink);
  }
}
