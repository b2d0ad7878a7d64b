package io.cdfconnect.it.sources;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.it.harness.Stack;
import io.cdfconnect.sandbox.client.ConnectorConfig;
import io.cdfconnect.sandbox.client.Message;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What every source shares, shown on the datapoints source in a real worker. */
class DatapointsSourceIT {
  @RegisterExtension final Stack stack = new Stack();

  private Readings readings;

  @BeforeEach
  void createSeries() {
    readings = new Readings(stack.cdf());
    readings.createSeries(12);
  }

  @Test
  void eightDaysStoppedFailsWithThePeriodAndTheChoicesAndEachChoiceWorks() {
    readings.subscribe("sub", 1);
    readings.write(0, 1);
    ConnectorConfig accepting = source("accepting");
    ConnectorConfig refilling = source("refilling").with("cdf.backfill.from", "2");
    stack.start(accepting, refilling);
    for (ConnectorConfig source : List.of(accepting, refilling)) {
      awaitTimes(source, 1);
      stack.connect().stop(source.name());
    }
    long complete = offsets(accepting).path(0).path("offset").path("completeUntil").asLong();
    readings.write(0, 2);
    stack.cdf().clock().advance(Duration.ofDays(8));
    readings.write(0, 3);

    stack.connect().resume(accepting.name());
    assertThat(stack.connect().awaitFailure(accepting.name()))
        .contains("Changes from " + Instant.ofEpochMilli(complete) + " to ")
        .contains("cdf.on.gap=continue", "cdf.on.gap=resync");

    stack.connect().update(accepting.with("cdf.on.gap", "continue"));
    stack.connect().update(refilling.with("cdf.on.gap", "resync"));
    stack.connect().resume(refilling.name());
    assertThat(awaitTimes(accepting, 2)).containsExactly(1L, 3L);
    assertThat(awaitTimes(refilling, 3)).containsExactly(1L, 3L, 2L);
    assertThat(stack.log()).contains("may be missing. Going on", "may be missing. Reading again");
  }

  @Test
  void withLatestAWriteDuringARestartBeforeAnyDataArrives() {
    readings.subscribe("sub", 1);
    readings.write(0, 1);
    ConnectorConfig source = source("latest").with("cdf.start", "latest");
    stack.start(source);
    Message heartbeat = stack.kafka().consume(source.get("cdf.heartbeat.topic"), 1).get(0);
    stack.connect().stop(source.name());

    readings.write(0, 2);
    stack.connect().resume(source.name());

    assertThat(awaitTimes(source, 1)).containsExactly(2L);
    assertThat(heartbeat.header("cdf.heartbeat")).contains("true");
  }

  @Test
  void offsetsCanBeReadChangedAndResetOverRest() {
    readings.subscribe("sub", 1);
    readings.write(0, 1);
    stack.cdf().clock().advance(Duration.ofHours(1));
    long between = stack.cdf().clock().now();
    readings.write(0, 2);
    ConnectorConfig source = source("rest");
    stack.start(source);
    awaitTimes(source, 2);
    stack.connect().stop(source.name());

    ObjectNode stored = (ObjectNode) offsets(source).path(0);
    assertThat(stored.path("partition").toString())
        .isEqualTo(
            "{\"partition\":\"0\",\"project\":\"%s\",\"subscription\":\"sub\"}",
            stack.cdf().name());
    assertThat(stored.path("offset").path("cursor").asText()).isNotEmpty();

    ObjectNode offset = stored.putObject("offset").put("version", 1).put("completeUntil", between);
    assertThatThrownBy(() -> stack.connect().alterOffsets(source.name(), List.of(stored)))
        .hasMessageContaining("it needs a");
    offset.put("since", between);
    stack.connect().alterOffsets(source.name(), List.of(stored));
    stack.connect().resume(source.name());
    assertThat(awaitTimes(source, 3)).containsExactly(1L, 2L, 2L);

    stack.connect().stop(source.name());
    stack.connect().resetOffsets(source.name());
    assertThat(offsets(source)).isEmpty();
    stack.connect().resume(source.name());
    assertThat(awaitTimes(source, 5)).containsExactly(1L, 2L, 2L, 1L, 2L);
  }

  @Test
  void offsetsOutliveAChangeOfTasksMax() {
    readings.subscribe("sub", 4);
    ConnectorConfig source = source("scaled");
    stack.start(source);
    IntStream.range(0, 12).forEach(series -> readings.write(series, 1));
    awaitTimes(source, 12);

    stack.connect().update(source.with("tasks.max", 3));
    stack
        .await()
        .until(() -> stack.connect().status(source.name()).orElseThrow().tasks().size() == 3);
    IntStream.range(0, 12).forEach(series -> readings.write(series, 2));

    assertThat(awaitTimes(source, 24)).hasSize(24).filteredOn(time -> time == 2).hasSize(12);
    assertThat(offsets(source)).hasSize(4);
  }

  @Test
  void aDeletedConnectorIsGoneWithinConnectsFiveSecondsAndLeavesNoThread() {
    readings.subscribe("sub", 4);
    ConnectorConfig source = source("deleted").with("cdf.poll.interval.ms", 3_600_000);
    stack.start(source);
    stack.kafka().consume(source.get("cdf.heartbeat.topic"), 4);
    assertThat(stack.worker().threadDump()).contains("\"cdf-" + source.name());

    stack.connect().delete(source.name());

    stack
        .await()
        .untilAsserted(
            () ->
                assertThat(stack.worker().threadDump().lines())
                    .noneMatch(line -> line.matches("\"(cdf-|OkHttp|.*" + source.name() + ").*")));
    // Connect logs this once a task has used up task.shutdown.graceful.timeout.ms, which is 5 s.
    assertThat(stack.log()).doesNotContain("Graceful stop of task", "still busy");
  }

  @Test
  void aTransformKeptOffHeartbeatsAsTheManualShowsReshapesOnlyTheData() {
    readings.subscribe("sub", 1);
    readings.write(0, 7);
    String transforms = "org.apache.kafka.connect.transforms.";
    ConnectorConfig source =
        source("reshaped")
            .with(
                Map.of(
                    "transforms", "value",
                    "transforms.value.type", transforms + "ExtractField$Value",
                    "transforms.value.field", "value",
                    "transforms.value.predicate", "heartbeat",
                    "transforms.value.negate", "true",
                    "predicates", "heartbeat",
                    "predicates.heartbeat.type", transforms + "predicates.HasHeaderKey",
                    "predicates.heartbeat.name", "cdf.heartbeat"));

    stack.start(source);

    assertThat(stack.kafka().consume(source.get("kafka.topic"), 1))
        .extracting(Message::text)
        .containsExactly("7.0");
  }

  private ConnectorConfig source(String name) {
    return stack
        .source("Datapoints", stack.topic(name, 1))
        .named(stack.name(name))
        .with("cdf.subscription", "sub");
  }

  private JsonNode offsets(ConnectorConfig source) {
    return stack.connect().offsets(source.name());
  }

  private List<Long> awaitTimes(ConnectorConfig source, int count) {
    return stack.kafka().consume(source.get("kafka.topic"), count).stream()
        .map(message -> message.json().path("timestamp").asLong())
        .toList();
  }
}
