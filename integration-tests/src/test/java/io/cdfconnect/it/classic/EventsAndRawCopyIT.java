package io.cdfconnect.it.classic;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.emulator.EmulatedProject;
import io.cdfconnect.it.harness.Stack;
import io.cdfconnect.sandbox.client.ConnectorConfig;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Source, topic and sink copy one project to another, with no mapping. */
class EventsAndRawCopyIT {
  private static final String ROWS = "/raw/dbs/plant/tables/lab/rows";
  private static final String COLUMNS =
      """
      {"big":123456789012345678901234567890,"fine":0.10000000000000000000010,"1st-é":[null,{"key":"{}"}]}""";

  @RegisterExtension final Stack stack = new Stack();

  @ParameterizedTest(name = "schemas.enable={0}")
  @ValueSource(booleans = {false, true})
  void eventsAndRowsCompareEqualAndFollowUpdates(boolean schemas) {
    EmulatedProject original = stack.cdf();
    EmulatedProject copy = stack.sandbox().emulator().newProject();
    // An item more on one side, so that the two cannot give the same numeric ids.
    post(copy, "/assets", "{'name': 'Other'}");
    post(copy, "/datasets", "{'externalId': 'other'}");
    createLinks(copy);
    post(
        original,
        "/events",
        """
        {'externalId': 'wo/1?#%%\\n${x}', 'startTime': 0, 'endTime': 1772629200123, 'type': 't',
         'subtype': 's', 'description': 'Blåbær 😀', 'source': 'sap', 'metadata': {'1st a': '1.50'},
         %s},
        {'externalId': 'bare'}"""
            .formatted(createLinks(original)));
    post(original, ROWS + "?ensureParent=true", "{'key': 'r/1\\n', 'columns': " + COLUMNS + "}");
    Map<String, String> converter =
        Map.of(
            "value.converter",
            "org.apache.kafka.connect.json.JsonConverter",
            "value.converter.schemas.enable",
            Boolean.toString(schemas));
    Map<String, String> database = Map.of("cdf.raw.database", "plant");

    stack.start(
        source("Events", "events").with(converter),
        source("Raw", "lab").with(converter).with(database).with("cdf.raw.tables", "lab"),
        sink("Events", "events", copy).with(converter).with("cdf.on.unknown.field", "fail"),
        sink("Raw", "lab", copy).with(converter).with(database).with("cdf.raw.table", "lab"));
    stack.await().untilAsserted(() -> assertThat(events(copy)).isEqualTo(events(original)));
    original.post(
        "/events/update",
        """
        {"items": [{"externalId": "wo/1?#%\\n${x}",
                    "update": {"source": {"setNull": true}, "assetIds": {"set": []}}}]}""");

    stack.await().untilAsserted(() -> assertThat(events(copy)).isEqualTo(events(original)));
    stack.await().until(() -> copy.count("rows") == 1);
    assertThat(copy.rows("plant", "lab")).containsOnlyKeys("r/1\n");
    assertThat(copy.call("GET", ROWS, "").text()).contains(COLUMNS);
  }

  private ConnectorConfig source(String kind, String topic) {
    return stack.source(kind, stack.topic(topic, 1)).with("cdf.poll.interval.ms", 100);
  }

  private ConnectorConfig sink(String kind, String topic, EmulatedProject to) {
    return stack.sink(kind, stack.name(topic)).with(to.connectorConfig());
  }

  /** Returns the fields that link an event to them. */
  private static String createLinks(EmulatedProject project) {
    return "'assetIds': [%s], 'dataSetId': %s"
        .formatted(
            post(project, "/assets", "{'name': 'Pump', 'externalId': 'pump-1'}").get("id"),
            post(project, "/datasets", "{'externalId': 'orders'}").get("id"));
  }

  /** Without what differs between projects by nature, and with external ids for the links. */
  private static Set<JsonNode> events(EmulatedProject project) {
    return project.events().stream()
        .map(
            stored -> {
              ObjectNode event = (ObjectNode) stored;
              for (JsonNode id : event.path("assetIds")) {
                event.withArray("assets").add(externalId(project, "/assets", id));
              }
              if (event.has("dataSetId")) {
                event.set("dataSet", externalId(project, "/datasets", event.get("dataSetId")));
              }
              if (event.path("metadata").isEmpty()) {
                event.remove("metadata");
              }
              return event.remove(
                  Set.of("id", "createdTime", "lastUpdatedTime", "assetIds", "dataSetId"));
            })
        .collect(toSet());
  }

  private static JsonNode externalId(EmulatedProject project, String path, JsonNode id) {
    return post(project, path + "/byids", "{'id': " + id + "}").get("externalId");
  }

  /** The items have single quotes for double ones. Returns the first item of the reply. */
  private static JsonNode post(EmulatedProject project, String path, String items) {
    return project.post(path, "{\"items\": [" + items.replace('\'', '"') + "]}").at("/items/0");
  }
}
