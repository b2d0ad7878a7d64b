package io.cdfconnect.sink.events;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.emulator.EmulatedProject;
import io.cdfconnect.emulator.control.Fault;
import io.cdfconnect.sink.CdfEventsSinkConnector;
import io.cdfconnect.sink.EmulatedSink;
import io.cdfconnect.sink.SinkHarness;
import io.cdfconnect.sink.SinkHarness.DeadLetter;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.common.config.ConfigValue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** JSON in this test has single quotes for double ones. */
class EventsSinkTest {

  @RegisterExtension final EmulatedSink cdf = EmulatedSink.events();
  private final EmulatedProject project = cdf.project;
  private final Map<String, String> config = cdf.config;
  private SinkHarness sink;

  @Test
  void fieldsNamedAsInCdfNeedNoMapping() {
    long pump = asset("pump-1");
    long orders = create("/datasets", "{'externalId': 'orders'}");

    send(
        """
        {'external_id': 'wo/1?#%', 'StartTime': '2026-03-04T12:00:00Z', 'end_time': 1772629200,
         'type': 'repair', 'subtype': 7, 'description': 'Leak', 'source': 'sap',
         'metadata': {'hours': 1.50, 'crew': ['a'], 'none': null},
         'assetExternalIds': ['pump-1', 'pump-1'], 'dataSetExternalId': 'orders'}""");

    JsonNode event = event("wo/1?#%");
    assertThat(event.path("startTime").asLong()).isEqualTo(1772625600000L);
    assertThat(event.path("endTime").asLong()).isEqualTo(1772629200000L);
    assertThat(
            Stream.of("type", "subtype", "description", "source").map(f -> event.get(f).asText()))
        .containsExactly("repair", "7", "Leak", "sap");
    assertThat(event.path("metadata")).hasToString(json("{'hours':'1.50','crew':'[\\'a\\']'}"));
    assertThat(event.path("assetIds")).hasToString("[" + pump + "]");
    assertThat(event.path("dataSetId").asLong()).isEqualTo(orders);
  }

  @Test
  void templatesMapAnyMessage() {
    long pump = asset("pump-1");
    long orders = create("/datasets", "{'externalId': 'orders'}");
    config.putAll(
        Map.of(
            "cdf.external.id", "wo-${item.no}",
            "cdf.event.type", "work order",
            "cdf.event.assetExternalIds", "pump-${item.unit}",
            "cdf.event.metadata", "${item}",
            "cdf.event.metadata.topic", "${topic}",
            "cdf.data.set", "orders",
            "cdf.on.unknown.field", "fail"));

    send("{'no': 5, 'unit': 1, 'dataSetId': 99}");

    JsonNode event = event("wo-5");
    assertThat(event.path("type").asText()).isEqualTo("work order");
    assertThat(event.at("/assetIds/0").asLong()).isEqualTo(pump);
    assertThat(event.path("dataSetId").asLong()).isEqualTo(orders);
    assertThat(event.path("metadata"))
        .hasToString(json("{'no':'5','unit':'1','dataSetId':'99','topic':'plant'}"));
  }

  @Test
  void aReplayAndALostReplyMakeNoDuplicates() {
    project.faults().add(Fault.lostReply().on("/events").times(1));
    String[] messages = {"{'type': 'alarm'}", "[{'type': 'alarm'}, {'type': 'alarm'}]"};

    send(messages);
    sink.close();
    sink = null;
    send(messages);

    assertThat(project.events())
        .extracting(event -> event.path("externalId").asText())
        .containsExactlyInAnyOrder("plant-0-0", "plant-0-1-0", "plant-0-1-1");
  }

  @Test
  void whenOneOfABatchExistsItIsUpdatedAndTheOthersAreCreated() {
    create("/events", "{'externalId': 'e2', 'type': 'old'}");

    send("[" + typed("e1") + "," + typed("e2") + "," + typed("e3") + "]");

    assertThat(project.events())
        .extracting(e -> e.path("type").asText())
        .containsExactly("new", "new", "new");
    assertThat(project.stats("/events/update").items()).isEqualTo(1);
  }

  @Test
  void anUpdateKeepsWhatIsAbsentAndClearsWhatIsNull() {
    asset("pump-1");
    send(
        "{'externalId': 'e', 'type': 'a', 'source': 's', 'metadata': {'k': 'v'}, 'assetExternalIds': 'pump-1'}");

    send(
        "{'externalId': 'e', 'source': null, 'metadata': null, 'assetExternalIds': null}",
        "{'externalId': 'e', 'description': 'd', 'type': '__debezium_unavailable_value'}");

    ObjectNode event = (ObjectNode) event("e");
    assertThat(event.path("metadata")).isEmpty();
    assertThat(event.path("assetIds")).isEmpty();
    assertThat(event.retain("type", "source", "description"))
        .hasToString(json("{'type':'a','description':'d'}"));
  }

  @Test
  void nullsCanBeSkipped() {
    config.put("cdf.on.null", "skip");
    create("/events", "{'externalId': 'e', 'source': 's'}");

    send("{'externalId': 'e', 'source': null}");

    assertThat(event("e").path("source").asText()).isEqualTo("s");
  }

  @Test
  void deletesKeepTheirPlaceAmongWrites() {
    config.put("cdf.on.delete", "delete");
    start().send(json("{'externalId': 'a', 'source': 'old'}"), json(typed("b")));

    sink.sendKeyed("a", null).sendKeyed("b", null).sendKeyed("never", null);
    send(typed("a"));

    assertThat(project.events()).hasSize(1);
    assertThat(event("a").has("source")).isFalse();
  }

  @Test
  void anEventDeletedBetweenCreateAndUpdateIsCreated() {
    create("/events", "{'externalId': 'e'}");
    project
        .faults()
        .add(
            Fault.status(500)
                .on("/events/update")
                .when(
                    request -> {
                      project.post("/events/delete", json("{'items': [{'externalId': 'e'}]}"));
                      return false;
                    }));

    send(typed("e"));

    assertThat(event("e").path("type").asText()).isEqualTo("new");
  }

  @Test
  void aSourceMessageLinksByExternalIdAndKeepsOneEventPerOriginal() {
    long pump = asset("pump-1");
    long valve = create("/assets", "{'name': 'No external id'}");
    String message =
        "{'id': 42, 'externalId': null, 'createdTime': 1, 'lastUpdatedTime': 2, 'type': '%s',"
            + " 'assetIds': [777, %d], 'assetExternalIds': ['pump-1', null]}";
    config.put("cdf.on.unknown.field", "fail");

    send(message.formatted("first", valve), message.formatted("second", valve));

    assertThat(project.events()).hasSize(1);
    assertThat(event("cdf-event-42").path("type").asText()).isEqualTo("second");
    assertThat(event("cdf-event-42").path("assetIds")).hasToString("[" + pump + "," + valve + "]");
  }

  @Test
  void aMissingAssetOrDataSetSpoilsOnlyItsOwnMessage() {
    send(
        "{'externalId': 'a', 'assetExternalIds': ['gone'], 'source': 'bad'}",
        "{'externalId': 'a', 'assetExternalIds': [], 'type': 'good'}",
        "{'externalId': 'b', 'assetIds': [777]}",
        "{'externalId': 'c', 'dataSetExternalId': 'gone'}",
        "{'externalId': 'd', 'dataSetId': 888}");

    assertThat(project.events()).hasSize(1);
    assertThat(event("a").has("source")).isFalse();
    assertThat(reason(0)).contains("\"gone\"", "cdf.on.missing.asset");
    assertThat(reason(2)).contains("777", "one project only");
    assertThat(reason(3)).contains("data set", "cdf.data.set");
    assertThat(reason(4)).contains("888");
  }

  @Test
  void linksToMissingAssetsCanBeDropped() {
    long pump = asset("pump-1");
    config.put("cdf.on.missing.asset", "drop");

    send(
        "{'externalId': 'a', 'assetExternalIds': ['gone', 'pump-1']}",
        "{'externalId': 'b', 'assetIds': [777, " + pump + "]}");

    assertThat(sink.deadLetters()).isEmpty();
    assertThat(project.events())
        .extracting(event -> event.path("assetIds").toString())
        .containsExactly("[" + pump + "]", "[" + pump + "]");
  }

  @Test
  void anAssetMadeAnewIsLookedUpAgain() {
    asset("pump-1");
    send("{'externalId': 'a', 'assetExternalIds': ['pump-1']}");
    project.post("/assets/delete", json("{'items': [{'externalId': 'pump-1'}]}"));
    long anew = asset("pump-1");

    send("{'externalId': 'b', 'assetExternalIds': ['pump-1']}");

    assertThat(event("b").at("/assetIds/0").asLong()).isEqualTo(anew);
  }

  @Test
  void anEndBeforeTheStoredStartIsOneDeadLetter() {
    create("/events", "{'externalId': 'e', 'startTime': 1772625600000}");

    send(
        "{'externalId': 'e', 'endTime': 1772625500000, 'source': 'bad'}",
        "{'externalId': 'e', 'endTime': 1772625700000}");

    assertThat(sink.deadLetters()).extracting(DeadLetter::offset).containsExactly(0L);
    assertThat(event("e").has("source")).isFalse();
    assertThat(event("e").path("endTime").asLong()).isEqualTo(1772625700000L);
  }

  @Test
  void largeEventsStayWithinTheLimitOnRequests() {
    String note = "é".repeat(50_000);
    send(
        IntStream.range(0, 120)
            .mapToObj(i -> "{'metadata': {'note': '" + note + "'}}")
            .toArray(String[]::new));

    assertThat(project.count("events")).isEqualTo(120);
    assertThat(project.stats("/events").statuses()).containsOnlyKeys(201);
  }

  static Stream<Arguments> badMessages() {
    return Stream.of(
        Arguments.of("{'startTime': 'soon'}", "cdf.timestamp.pattern"),
        Arguments.of("{'startTime': '1969-01-01T00:00:00Z'}", "from 1970"),
        Arguments.of("{'startTime': 1772625601, 'endTime': 1772625600}", "no earlier than"),
        Arguments.of("{'type': '" + "x".repeat(65) + "'}", "cdf.event.type"),
        Arguments.of("{'metadata': [1]}", "an object"),
        Arguments.of("{'metadata': {'" + "é".repeat(65) + "': 1}}", "128 bytes"),
        Arguments.of("{'metadata': {'k': '" + "é".repeat(64_001) + "'}}", "128000 bytes"),
        Arguments.of("{'assetIds': ['pump-1']}", "assetExternalIds"),
        Arguments.of("{'priority': 1}", "no field of an event"),
        Arguments.of("12", "no field of an event"),
        Arguments.of("{'type': 'a', 'priority': 1}", "cdf.event.metadata.<name>"));
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("badMessages")
  void aBadMessageIsReportedWithItsCauseAndItsNeighbourIsStored(String message, String cause) {
    config.put("cdf.on.unknown.field", "fail");

    send(message, typed("good"));

    assertThat(reason(0)).contains(cause);
    assertThat(project.events()).hasSize(1);
  }

  @Test
  void validationPutsEachMistakeOnItsKey() {
    assertThat(keysAtFault()).isEmpty();
    config.put("cdf.data.set", "orders");
    assertThat(keysAtFault()).containsExactly("cdf.data.set");
    project.login().deny("eventsAcl:WRITE");
    assertThat(keysAtFault()).containsExactly("cdf.project");
    config.put("cdf.event.metadata.line", "${item");
    assertThat(keysAtFault()).containsExactly("cdf.event.metadata.line");
  }

  @Test
  void textThatNoTemplateReadsIsBadAlthoughTemplatesFillFields() {
    config.putAll(Map.of("cdf.event.type", "alarm", "cdf.event.description", "${item.text}"));

    send("text=Leak", "[null]");

    assertThat(reason(0)).contains("text=Leak", "has no field of an event");
    assertThat(project.events()).isEmpty();
  }

  @Test
  void entriesFromTemplatesLeaveTheRestOfTheMetadataAlone() {
    config.putAll(
        Map.of("cdf.event.metadata.topic", "${topic}", "cdf.event.metadata.crew", "${item.crew}"));
    String[] steps = {
      "{'externalId': '%s', 'metadata': {'site': 'oslo'}, 'crew': 'A'}",
      "{'externalId': '%s', 'metadata': '__debezium_unavailable_value', 'crew': null}",
      "{'externalId': '%s', 'type': 'closed'}"
    };

    Stream.of(steps).forEach(step -> send(step.formatted("apart")));
    send(Stream.of(steps).map(step -> step.formatted("merged")).toList().toString());
    send("[{'externalId': 'new', 'crew': 'A'}, {'externalId': 'new', 'type': 'closed'}]");

    assertThat(event("apart").path("metadata"))
        .isEqualTo(event("merged").path("metadata"))
        .hasToString(json("{'site':'oslo','topic':'plant'}"));
    assertThat(event("new").path("metadata")).hasToString(json("{'crew':'A','topic':'plant'}"));
  }

  @Test
  void aFixedValueThatNoEventTakesFailsTheTaskAndBlamesNoMessage() {
    config.put("cdf.event.startTime", "opened");

    assertThat(
            start()
                .failureAfter(
                    () -> assertThat(sink.send(json(typed("a"))).drain().deadLetters()).isEmpty()))
        .hasMessageContainingAll("cdf.event.startTime", "opened", "a time");
  }

  @Test
  void aMessageThatOverfillsFixedMetadataIsOnlyABadMessage() {
    config.putAll(
        Map.of(
            "cdf.event.metadata",
            json("{'site': 'oslo'}"),
            "cdf.event.metadata.a",
            "${item.text}",
            "cdf.event.metadata.b",
            "${item.text}"));

    send("{'text': '" + "x".repeat(110_000) + "'}");

    assertThat(reason(0)).contains("200000 bytes");
  }

  private List<String> keysAtFault() {
    return new CdfEventsSinkConnector()
        .validate(config).configValues().stream()
            .filter(value -> !value.errorMessages().isEmpty())
            .map(ConfigValue::name)
            .toList();
  }

  private SinkHarness start() {
    if (sink == null) {
      sink = cdf.start();
    }
    return sink;
  }

  private void send(String... messages) {
    start().send(Stream.of(messages).map(EventsSinkTest::json).toArray()).drain();
  }

  private String reason(long offset) {
    return sink.deadLetters().stream()
        .filter(letter -> letter.offset() == offset)
        .findFirst()
        .orElseThrow()
        .reason();
  }

  private JsonNode event(String externalId) {
    return project.events().stream()
        .filter(event -> event.path("externalId").asText().equals(externalId))
        .findFirst()
        .orElseThrow(() -> new AssertionError(externalId + " is missing: " + sink.deadLetters()));
  }

  private long asset(String externalId) {
    return create("/assets", "{'name': 'Pump', 'externalId': '" + externalId + "'}");
  }

  private long create(String path, String item) {
    return project.post(path, json("{'items': [" + item + "]}")).at("/items/0/id").asLong();
  }

  private static String typed(String externalId) {
    return "{'externalId': '" + externalId + "', 'type': 'new'}";
  }

  private static String json(String singleQuoted) {
    return singleQuoted.replace('\'', '"');
  }
}
