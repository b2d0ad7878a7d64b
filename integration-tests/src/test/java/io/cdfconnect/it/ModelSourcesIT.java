package io.cdfconnect.it;

import static org.assertj.core.api.Assertions.assertThat;

import io.cdfconnect.it.harness.Stack;
import io.cdfconnect.sandbox.client.ConnectorConfig;
import io.cdfconnect.sandbox.client.Message;
import io.cdfconnect.sandbox.demo.PlantModel;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The instances and records sources across restarts and days of emulated time. */
class ModelSourcesIT {
  @RegisterExtension final Stack stack = new Stack();

  @BeforeEach
  void model() {
    PlantModel.pumps(stack.cdf());
    PlantModel.alarms(stack.cdf(), true);
  }

  @Test
  void aViewThatIsQuietForFourDaysResumesAfterARestart() {
    ConnectorConfig source = source("instances-source");
    writePump("first");
    stack.start(source);
    idsThrough(source, "first");
    for (int day = 0; day < 4; day++) {
      stack.cdf().clock().advance(Duration.ofDays(1));
      awaitStoredAsOfNow(source);
    }
    stack.connect().stop(source.name());
    writePump("second");

    stack.connect().resume(source.name());

    assertThat(idsThrough(source, "second")).containsExactly("first", "second");
  }

  @Test
  void aStopOfFourDaysFailsWithThePeriodAndTheChoicesAndEachChoiceWorks() {
    ConnectorConfig continuing = source("instances-source");
    ConnectorConfig resyncing =
        continuing.named(stack.name("resyncing")).with("kafka.topic", stack.name("resynced"));
    writePump("before");
    stack.start(continuing, resyncing);
    for (ConnectorConfig source : List.of(continuing, resyncing)) {
      idsThrough(source, "before");
      awaitStoredAsOfNow(source);
      stack.connect().stop(source.name());
    }
    long complete = completeUntil(continuing);
    writePump("during");
    stack.cdf().clock().advance(Duration.ofDays(4));

    stack.connect().resume(continuing.name());
    assertThat(stack.connect().awaitFailure(continuing.name()))
        .contains("Changes from " + Instant.ofEpochMilli(complete) + " to ", "may be missing")
        .contains("cdf.on.gap=continue", "cdf.on.gap=resync");

    stack.connect().update(continuing.with("cdf.on.gap", "continue"));
    stack.connect().update(resyncing.with("cdf.on.gap", "resync"));
    stack.connect().resume(resyncing.name());
    assertThat(idsThrough(continuing, "during")).containsExactly("before", "during");
    assertThat(idsThrough(resyncing, "during")).containsExactly("before", "before", "during");
  }

  @Test
  void withLatestAWriteBetweenTheFirstStartAndARestartArrives() {
    List<ConnectorConfig> sources =
        List.of(
            source("instances-source").with("cdf.start", "latest"),
            source("records-source").with("cdf.start", "latest"));
    writePump("before");
    writeAlarm("before");
    stack.cdf().clock().advance(Duration.ofSeconds(10));
    stack.start(sources.toArray(ConnectorConfig[]::new));
    for (ConnectorConfig source : sources) {
      awaitStoredAsOfNow(source);
      stack.connect().stop(source.name());
    }
    writePump("between");
    writeAlarm("between");
    stack.cdf().clock().advance(Duration.ofHours(1));

    sources.forEach(source -> stack.connect().resume(source.name()));

    for (ConnectorConfig source : sources) {
      assertThat(idsThrough(source, "between")).containsExactly("between");
    }
  }

  /** These are the settings that docs/avro.md gives for a registry that refuses a text key. */
  @Test
  void aTransformCanGiveHeartbeatsAStructKeyAndLeaveTheDataAlone() {
    ConnectorConfig source =
        source("instances-source")
            .with("cdf.heartbeat.topic", stack.topic("beats", 1))
            .with("transforms", "heartbeatKey")
            .with(
                "transforms.heartbeatKey.type",
                "org.apache.kafka.connect.transforms.HoistField$Key")
            .with("transforms.heartbeatKey.field", "partition")
            .with("transforms.heartbeatKey.predicate", "heartbeat")
            .with("predicates", "heartbeat")
            .with(
                "predicates.heartbeat.type",
                "org.apache.kafka.connect.transforms.predicates.HasHeaderKey")
            .with("predicates.heartbeat.name", "cdf.heartbeat");
    writePump("first");

    stack.start(source);

    assertThat(idsThrough(source, "first")).containsExactly("first");
    assertThat(stack.kafka().consume(source.get("cdf.heartbeat.topic"), 1).get(0).key())
        .startsWith("{\"partition\":");
    awaitStoredAsOfNow(source);
  }

  private ConnectorConfig source(String example) {
    return stack
        .example(example)
        .with("cdf.poll.interval.ms", 50)
        .with("cdf.heartbeat.interval.ms", 100);
  }

  private void awaitStoredAsOfNow(ConnectorConfig source) {
    // CDF's clock is known only to the second.
    long now = stack.cdf().clock().now() - 2000;
    stack.await().until(() -> completeUntil(source) >= now);
  }

  private long completeUntil(ConnectorConfig source) {
    return stack.connect().offsets(source.name()).at("/0/offset/completeUntil").asLong();
  }

  private List<String> idsThrough(ConnectorConfig source, String last) {
    return ids(
        stack.kafka().consumeUntil(source.get("kafka.topic"), all -> ids(all).contains(last)));
  }

  private static List<String> ids(List<Message> messages) {
    return messages.stream().map(message -> message.keyJson().get("externalId").asText()).toList();
  }

  private void writePump(String id) {
    write("/models/instances", "\"instanceType\":\"node\",", id, "Pump", "name");
  }

  private void writeAlarm(String id) {
    write("/streams/plant-alarms/records", "", id, "Alarm", "text");
  }

  private void write(String path, String head, String id, String container, String property) {
    String body =
        """
        {"items":[{%s"space":"plant","externalId":"%s","sources":[{"properties":{"%s":"x"},
         "source":{"type":"container","space":"plant","externalId":"%s"}}]}]}""";
    stack.cdf().post(path, body.formatted(head, id, property, container));
  }
}
