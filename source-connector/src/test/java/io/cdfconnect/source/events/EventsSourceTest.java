package io.cdfconnect.source.events;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.common.json.Json;
import io.cdfconnect.emulator.CdfEmulator;
import io.cdfconnect.emulator.EmulatedProject;
import io.cdfconnect.emulator.control.Fault;
import io.cdfconnect.source.CdfEventsSourceConnector;
import io.cdfconnect.source.SourceDriver;
import io.cdfconnect.source.list.Stepper;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.kafka.connect.data.Struct;
import org.apache.kafka.connect.json.JsonConverter;
import org.apache.kafka.connect.source.SourceRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class EventsSourceTest {
  private static final CdfEmulator CDF = CdfEmulator.start();
  private static final String ONLY_ALARMS =
      "{\"equals\": {\"property\": [\"type\"], \"value\": \"alarm\"}}";

  private final EmulatedProject project = CDF.newProject();
  private final SourceDriver source =
      new SourceDriver(CdfEventsSourceConnector::new, project.connectorConfig());

  @AfterEach
  void stop() {
    source.close();
  }

  @AfterAll
  static void stopCdf() {
    CDF.close();
  }

  @Test
  void anEventKeepsItsFieldsAndGainsTheExternalIdsOfItsLinks() throws IOException {
    long pump = id("/assets", "{\"name\": \"Pump\", \"externalId\": \"pump-1\"}");
    long nameless = id("/assets", "{\"name\": \"Valve\"}");
    long dataSet = id("/datasets", "{\"externalId\": \"orders\"}");
    JsonNode stored =
        create(
            "/events",
            """
            {"externalId": "wo-1", "startTime": 1000, "endTime": 2000, "type": "repair",
             "subtype": "seal", "description": "Leak", "source": "sap", "metadata": {"a b": "1"},
             "assetIds": [%d, %d], "dataSetId": %d}"""
                .formatted(nameless, pump, dataSet));

    SourceRecord record = source.start().awaitRecords(1).get(0);

    JsonConverter converter = new JsonConverter();
    converter.configure(Map.of("schemas.enable", false), false);
    byte[] message = converter.fromConnectData("out", record.valueSchema(), record.value());
    String added = "\"assetExternalIds\": [null, \"pump-1\"], \"dataSetExternalId\": \"orders\",";
    assertThat(Json.parse(new String(message, UTF_8)))
        .isEqualTo(Json.parse("{" + added + stored.toString().substring(1)));
    assertThat(record.key()).isEqualTo("wo-1");
    assertThat(record.headers().lastWithName("cdf.format").value()).isEqualTo("events/1");
  }

  @Test
  void anEventWithoutAnExternalIdIsKeyedByItsId() {
    long id = id("/events", "{\"type\": \"alarm\"}");

    assertThat(source.start().awaitRecords(1).get(0).key()).isEqualTo(Long.toString(id));
  }

  @Test
  void anAssetIsLookedUpOnceForManyPages() {
    long pump = id("/assets", "{\"name\": \"Pump\", \"externalId\": \"pump-1\"}");
    createMany(900, "{\"assetIds\": [" + pump + "]}");

    source.start().awaitRecords(900);

    assertThat(project.stats("/assets/byids").calls()).isEqualTo(1);
  }

  @Test
  void theNextPageIsListedWhileALookupIsUnderWay() {
    long pump = id("/assets", "{\"name\": \"Pump\", \"externalId\": \"pump-1\"}");
    project.behaviour().shortPages(false);
    for (String event : List.of("{}", "{}", "{\"assetIds\": [" + pump + "]}", "{}")) {
      createMany(1000, event);
      project.clock().advance(Duration.ofSeconds(1));
    }
    project.clock().advance(Stepper.SETTLED);
    project.faults().add(Fault.hang().on("/assets/byids"));

    source.start();
    await()
        .atMost(Duration.ofMinutes(1))
        .until(() -> project.stats("/events/list").items() == 4000);
    project.faults().clear();

    assertThat(source.awaitRecords(4000)).hasSize(4000);
  }

  @Test
  void aLoginThatCannotReadAssetsIsToldBothCures() {
    create("/events", "{\"assetIds\": [" + id("/assets", "{\"name\": \"Pump\"}") + "]}");
    project.login().deny("assetsAcl:READ");

    assertThat(source.start().awaitFailure())
        .hasMessageContainingAll("assetsAcl:READ", "cdf.add.external.ids");

    Struct event =
        (Struct) source.set("cdf.add.external.ids", "false").start().awaitRecords(1).get(0).value();
    assertThat(event.getArray("assetIds")).hasSize(1);
    assertThat(event.get("assetExternalIds")).isNull();
  }

  @Test
  void aCrashInTheMiddleOfAPageLosesNothing() {
    createMany(100, "{\"type\": \"alarm\"}");
    project.clock().advance(Stepper.SETTLED);

    source.runAndCrashAt(40).start().awaitRecords(140);

    assertThat(Set.copyOf(source.records().stream().map(SourceRecord::key).toList())).hasSize(100);
  }

  @Test
  void aFilterSelectsEventsAndAChangedOneIsAGap() {
    create("/events", "{\"externalId\": \"note\", \"type\": \"note\"}");
    create("/events", "{\"externalId\": \"alarm\", \"type\": \"alarm\"}");
    project.clock().advance(Stepper.SETTLED);

    source.set("cdf.filter", ONLY_ALARMS).start().awaitRecords(1);
    assertThat(source.stop().records()).extracting(SourceRecord::key).containsExactly("alarm");

    assertThat(source.set("cdf.filter", null).start().awaitFailure())
        .hasMessageContaining("cdf.on.gap");
    assertThat(source.clear().set("cdf.on.gap", "resync").start().awaitRecords(2))
        .extracting(SourceRecord::key)
        .containsExactlyInAnyOrder("note", "alarm");
  }

  @Test
  void anOperatorCanSetThePositionBack() {
    create("/events", "{\"externalId\": \"a\"}");
    project.clock().advance(Stepper.SETTLED);
    source.start().awaitOffset(offset -> (Long) offset.get("updatedAfter") > 0).stop().clear();

    source.offsets().values().forEach(offset -> offset.put("updatedAfter", -1));

    assertThat(source.start().awaitRecords(1)).extracting(SourceRecord::key).containsExactly("a");
  }

  @Test
  void validationTriesTheFilterAndTheAccess() {
    assertThat(source.set("cdf.filter", ONLY_ALARMS).validate()).isEmpty();
    assertThat(source.set("cdf.filter", "{\"type\": \"alarm\"}").validate())
        .containsOnlyKeys("cdf.filter");

    project.login().deny("eventsAcl:READ");
    assertThat(source.validate().get("cdf.project")).contains("eventsAcl:READ");
  }

  private long id(String path, String item) {
    return create(path, item).path("id").asLong();
  }

  private JsonNode create(String path, String items) {
    return project.post(path, "{\"items\": [" + items + "]}").path("items").path(0);
  }

  private void createMany(int count, String event) {
    create("/events", IntStream.range(0, count).mapToObj(i -> event).collect(joining(",")));
  }
}
