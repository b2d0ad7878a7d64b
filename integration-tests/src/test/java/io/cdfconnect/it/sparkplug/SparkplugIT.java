package io.cdfconnect.it.sparkplug;

import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import io.cdfconnect.emulator.control.Writes;
import io.cdfconnect.emulator.datapoints.Datapoint;
import io.cdfconnect.it.harness.Stack;
import io.cdfconnect.sandbox.Checkout;
import io.cdfconnect.sandbox.client.ConnectorConfig;
import io.cdfconnect.sandbox.client.DeadLetter;
import io.cdfconnect.sandbox.client.KafkaClient;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class SparkplugIT {
  private static final int ROUNDS = 1_000_000 / EdgeNodes.SERIES;
  private static final long NOON = Instant.parse("2026-03-04T12:00:00Z").toEpochMilli();

  @RegisterExtension final Stack stack = new Stack();

  @Test
  @Tag("long")
  void everyValueFindsItsSeriesThroughAKillARebalanceRebirthsAndTheLossOfTheBirths()
      throws Exception {
    ConnectorConfig sink = stack.example("recipes/sparkplug-sink").with("tasks.max", 2);
    String topic = sink.get("topics");
    stack.kafka().createTopic(topic, EdgeNodes.PARTITIONS);
    EdgeNodes nodes = new EdgeNodes(topic);
    stack.start(sink);
    // Rounds that end in the middle of a session leave the commits between births and their data.
    stack.kafka().produce(nodes.send(ROUNDS / 5 + 3, true));
    stack.awaitCommitted(sink);

    sendAndInterrupt(sink, nodes, 2 * ROUNDS / 5, stack.worker()::restart);
    sendAndInterrupt(
        sink,
        nodes,
        2 * ROUNDS / 5 - 3,
        () ->
            stack.connect().call("POST", "/connectors/" + sink.name() + "/tasks/1/restart", null));
    assertStored(sink, nodes);

    stack.connect().stop(sink.name());
    stack
        .kafka()
        .admin()
        .deleteRecords(
            stack.kafka().committedOffsets(sink.name()).entrySet().stream()
                .collect(
                    toMap(Map.Entry::getKey, end -> RecordsToDelete.beforeOffset(end.getValue()))))
        .all()
        .get();
    stack.kafka().produce(nodes.send(1, false));
    stack.connect().resume(sink.name());
    stack.awaitCommitted(sink);

    assertThat(stack.kafka().consume(topic)).allMatch(message -> message.key().contains("DDATA"));
    assertStored(sink, nodes);
    System.out.printf(
        "%d points were written, and %d births are kept.%n",
        written(), stack.cdf().rows("kafka-connect", sink.name()).size());
  }

  @Test
  void theRecipesFilesGiveWhatItsPageShows() throws IOException {
    ConnectorConfig sink = stack.example("recipes/sparkplug-sink");
    stack.start(sink);

    stack
        .kafka()
        .produce(
            Files.readAllLines(Checkout.EXAMPLES.resolve("recipes/sparkplug-messages.tsv")).stream()
                .map(line -> KafkaClient.recordOfLine(sink.get("topics"), line, true)));
    stack.awaitCommitted(sink);

    assertThat(stack.cdf().datapoints("plant/edge-1/pump-7/Flow"))
        .containsExactly(
            new Datapoint(NOON, 118.5, 0),
            new Datapoint(NOON + 10_000, 119.25, 0),
            new Datapoint(NOON + 20_000, null, 0x8000_0000L));
    assertThat(stack.cdf().datapoints("plant/edge-1/pump-7/Valve"))
        .containsExactly(new Datapoint(NOON, "open", 0), new Datapoint(NOON + 10_000, "closed", 0));
    List<DeadLetter> letters = stack.deadLetters(sink);
    assertThat(letters).extracting(DeadLetter::offset).containsExactly(4L);
    assertThat(Files.readString(Checkout.ROOT.resolve("docs/recipes/sparkplug.md")))
        .contains(letters.get(0).reason() + "\n");
  }

  /** A slow CDF makes sure that the trouble comes while some of the rounds are still unwritten. */
  private void sendAndInterrupt(
      ConnectorConfig sink, EdgeNodes nodes, int rounds, Runnable trouble) {
    long before = written();
    stack.cdf().behaviour().latency(Duration.ofMillis(500));
    stack.kafka().produce(nodes.send(rounds, true));
    stack.await().pollInterval(Duration.ofMillis(10)).until(() -> written() > before);
    assertThat(stack.kafka().lag(sink.name(), sink.get("topics"))).isPositive();
    trouble.run();
    stack.cdf().behaviour().latency(Duration.ZERO);
    stack.awaitCommitted(sink);
  }

  private long written() {
    return stack.cdf().writes().count(Writes.Kind.DATAPOINT);
  }

  private void assertStored(ConnectorConfig sink, EdgeNodes nodes) {
    assertThat(stack.deadLetters(sink)).isEmpty();
    assertThat(stack.cdf().count("timeseries")).isEqualTo(EdgeNodes.SERIES);
    for (int series = 0; series < EdgeNodes.SERIES; series++) {
      assertThat(stack.cdf().datapoints(EdgeNodes.externalId(series)))
          .isEqualTo(nodes.points(series));
    }
    assertThat(stack.log()).doesNotContain("created anew", "was due");
  }
}
