package io.cdfconnect.source;

import static org.assertj.core.api.Assertions.assertThat;

import io.cdfconnect.common.json.Json;
import io.cdfconnect.emulator.CdfEmulator;
import io.cdfconnect.emulator.EmulatedProject;
import io.cdfconnect.emulator.ModelBuilder;
import io.cdfconnect.emulator.control.ProjectClock;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.kafka.connect.source.SourceConnector;
import org.apache.kafka.connect.source.SourceRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Pins what users have stored. With other partition text a connector would silently start anew
 * after an upgrade, and with another fingerprint it would report a gap. Change an expectation here
 * only along with a migration.
 */
class StoredFormatTest {
  private static final CdfEmulator CDF = CdfEmulator.start();
  private static final EmulatedProject PLANT = CDF.project("plant");

  record Format(
      Supplier<SourceConnector> connector,
      Map<String, String> config,
      String partition,
      String query,
      String offsetFields) {}

  @BeforeAll
  static void createResources() {
    // A stream's creation time is part of its fingerprint.
    ProjectClock clock = PLANT.clock();
    clock.freeze();
    clock.advance(
        Duration.ofMillis(Instant.parse("2090-01-01T00:00:00Z").toEpochMilli() - clock.now()));
    new ModelBuilder(PLANT, "plant")
            .container("Pump", "node", "name text")
            .view("Pump", "v1", "Pump")
            .container("Alarm", "record", "text text")
            .stream("alarms", "BasicLiveData");
    PLANT.post("/raw/dbs", "{\"items\":[{\"name\":\"plant\"}]}");
    PLANT.post("/raw/dbs/plant/tables", "{\"items\":[{\"name\":\"lab\"}]}");
    clock.resume();
  }

  @AfterAll
  static void stopCdf() {
    CDF.close();
  }

  static Stream<Format> formats() {
    String filter = "{\"prefix\": {\"value\": \"pump-\", \"property\": [\"externalId\"]}}";
    return Stream.of(
        new Format(
            CdfDatapointsSourceConnector::new,
            Map.of("cdf.subscription", "readings", "cdf.filter", filter),
            "{'partition':'0','project':'plant','subscription':'readings'}",
            "0c88f782-f767",
            "completeUntil created cursor"),
        new Format(
            CdfInstancesSourceConnector::new,
            Map.of("cdf.views", "plant:Pump/v1", "cdf.spaces", "plant"),
            "{'view':'plant:Pump','instanceType':'node','project':'plant'}",
            "56690246-09a7",
            "completeUntil cursor mode newestSent"),
        new Format(
            CdfRecordsSourceConnector::new,
            Map.of("cdf.stream", "alarms", "cdf.containers", "plant:Alarm"),
            "{'stream':'alarms','project':'plant'}",
            "87327249-66e0",
            "completeUntil cursor"),
        new Format(
            CdfEventsSourceConnector::new,
            Map.of("cdf.filter", filter),
            "{'resource':'events','project':'plant'}",
            "0c88f782-f767",
            "completeUntil updatedAfter"),
        new Format(
            CdfCatalogSourceConnector::new,
            Map.of("cdf.resources", "assets"),
            "{'resource':'assets','project':'plant'}",
            "7612b081-9974",
            "completeUntil updatedAfter"),
        new Format(
            CdfRawSourceConnector::new,
            Map.of("cdf.raw.database", "plant", "cdf.raw.tables", "lab"),
            "{'database':'plant','project':'plant','table':'lab'}",
            "7612b081-9974",
            "completeUntil updatedAfter"));
  }

  @ParameterizedTest
  @MethodSource("formats")
  void offsetsKeepTheFormatOfVersion1(Format format) {
    try (SourceDriver source = new SourceDriver(format.connector(), PLANT.connectorConfig())) {
      format.config().forEach(source::set);

      SourceRecord stored = source.start().awaitHeartbeats(2).heartbeats().get(1);

      assertThat(Json.MAPPER.valueToTree(stored.sourcePartition()).toString().replace('"', '\''))
          .isEqualTo(format.partition());
      assertThat(stored.sourceOffset().get("version")).isEqualTo(1L);
      assertThat(stored.sourceOffset().get("query")).isEqualTo(format.query());
      assertThat(stored.sourceOffset()).containsKeys(format.offsetFields().split(" ", -1));
    }
  }
}
