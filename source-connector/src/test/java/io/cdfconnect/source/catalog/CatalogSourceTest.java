package io.cdfconnect.source.catalog;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.common.json.Json;
import io.cdfconnect.emulator.CdfEmulator;
import io.cdfconnect.emulator.EmulatedProject;
import io.cdfconnect.source.CdfCatalogSourceConnector;
import io.cdfconnect.source.SourceDriver;
import io.cdfconnect.source.list.Stepper;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.connect.json.JsonConverter;
import org.apache.kafka.connect.source.SourceRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class CatalogSourceTest {
  private static final CdfEmulator CDF = CdfEmulator.start();

  private final EmulatedProject project = CDF.newProject();
  private final SourceDriver source =
      new SourceDriver(CdfCatalogSourceConnector::new, project.connectorConfig())
          .set("kafka.topic", "${resource}")
          .set("cdf.resources", "assets,timeseries,files,sequences");

  @AfterEach
  void stop() {
    source.close();
  }

  @AfterAll
  static void stopCdf() {
    CDF.close();
  }

  @Test
  void eachResourceArrivesOnItsOwnTopicWithEveryField() throws IOException {
    String common = "\"externalId\": \"x\", \"name\": \"X\", \"metadata\": {\"a\": \"b\"}";
    String place =
        """
        "geoLocation": {"type": "Feature", "geometry": {"type": "Point", "coordinates": [5.5, 60]}}""";
    long asset =
        create("/assets", common + ", \"description\": \"d\", \"source\": \"s\", " + place);
    create("/timeseries", common + ", \"unit\": \"bar\", \"isStep\": true, \"assetId\": " + asset);
    create(
        "/sequences",
        common + ", \"columns\": [{\"externalId\": \"depth\", \"valueType\": \"LONG\"}]");
    project.post(
        "/files",
        "{%s, \"mimeType\": \"text/plain\", \"sourceCreatedTime\": 5, \"assetIds\": [%d]}"
            .formatted(common, asset));

    List<SourceRecord> records = source.set("tasks.max", "3").start().awaitRecords(4);

    assertThat(source.taskCount()).isEqualTo(3);
    assertThat(records)
        .extracting(SourceRecord::topic)
        .containsExactlyInAnyOrder("assets", "timeseries", "files", "sequences");
    JsonConverter converter = new JsonConverter();
    converter.configure(Map.of("schemas.enable", false), false);
    for (SourceRecord record : records) {
      byte[] message = converter.fromConnectData("out", record.valueSchema(), record.value());
      JsonNode stored = project.post("/" + record.topic() + "/list", "{}").path("items").path(0);
      assertHolds(Json.parse(new String(message, UTF_8)), Json.parse(stored.toString()));
      assertThat(record.key()).isEqualTo("x");
    }
  }

  @Test
  void filesComeUnsortedSoTheirPositionWaitsForTheWholeWindow() {
    for (int i = 0; i < 2500; i++) {
      project.post("/files", "{\"name\": \"f" + i + "\"}");
      project.clock().advance(Duration.ofMillis(1));
    }
    project.clock().advance(Stepper.SETTLED);

    try (Stepper feed = new Stepper(new CatalogFeed(), project, Map.of("cdf.resources", "files"))) {
      assertThat(feed.stepUntil(1000).updatedAfter()).isEqualTo(-1);
      assertThat(Set.copyOf(feed.restart().catchUp().keys())).hasSize(2500);
      assertThat(feed.updatedAfter()).isPositive();
    }
  }

  @Test
  void filesTakeAPlainFilter() {
    project.post("/files", "{\"name\": \"a\", \"externalId\": \"a\", \"mimeType\": \"text/csv\"}");
    project.post("/files", "{\"name\": \"b\", \"externalId\": \"b\"}");
    Map<String, String> keys =
        Map.of("cdf.resources", "files", "cdf.filter", "{\"mimeType\": \"text/csv\"}");

    try (Stepper feed = new Stepper(new CatalogFeed(), project, keys)) {
      assertThat(feed.settle().keys()).containsExactly("a");
    }
  }

  @Test
  void validationPutsEachMistakeOnItsKey() {
    assertThat(source.validate()).isEmpty();
    assertThat(source.set("cdf.filter", "{\"source\": \"s\"}").validate().get("cdf.filter"))
        .contains("connector of their own");
    assertThat(source.set("cdf.resources", "assets").validate()).containsOnlyKeys("cdf.filter");
    source.set("cdf.resources", "files").set("cdf.filter", "{\"lastUpdatedTime\": {\"min\": 1}}");
    assertThat(source.validate().get("cdf.filter")).contains("cdf.start");
    assertThat(source.set("cdf.resources", "events").validate()).containsOnlyKeys("cdf.resources");

    source.set("cdf.filter", null).set("cdf.resources", "files,assets");
    project.login().deny("filesAcl:READ").denyInspection();
    assertThat(source.validate().get("cdf.resources")).contains("filesAcl:READ");
    assertThat(source.set("kafka.topic", "one").validate()).containsOnlyKeys("kafka.topic");
  }

  /** A message spells out nulls, and holds GeoJSON as text. */
  private static void assertHolds(JsonNode message, JsonNode stored) throws IOException {
    if (stored.isArray()) {
      for (int i = 0; i < stored.size(); i++) {
        assertHolds(message.path(i), stored.get(i));
      }
    } else if (stored.isObject()) {
      JsonNode object = message.isTextual() ? Json.parse(message.asText()) : message;
      for (Map.Entry<String, JsonNode> field : stored.properties()) {
        assertThat(object.has(field.getKey())).as(field.getKey()).isTrue();
        assertHolds(object.get(field.getKey()), field.getValue());
      }
    } else {
      assertThat(message).isEqualTo(stored);
    }
  }

  private long create(String path, String fields) {
    return project.post(path, "{\"items\": [{" + fields + "}]}").at("/items/0/id").asLong();
  }
}
