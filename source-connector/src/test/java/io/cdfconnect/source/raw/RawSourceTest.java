package io.cdfconnect.source.raw;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.cdfconnect.emulator.CdfEmulator;
import io.cdfconnect.emulator.EmulatedProject;
import io.cdfconnect.emulator.control.Fault;
import io.cdfconnect.source.CdfRawSourceConnector;
import io.cdfconnect.source.SourceDriver;
import io.cdfconnect.source.list.Stepper;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.kafka.connect.data.Struct;
import org.apache.kafka.connect.source.SourceRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RawSourceTest {
  private static final CdfEmulator CDF = CdfEmulator.start();
  private static final Map<String, String> LAB =
      Map.of("cdf.raw.database", "plant", "cdf.raw.tables", "lab");

  private final EmulatedProject project = CDF.newProject();
  private final SourceDriver source =
      new SourceDriver(CdfRawSourceConnector::new, project.connectorConfig())
          .set("cdf.raw.database", "plant")
          .set("cdf.raw.tables", "lab");

  @AfterEach
  void stop() {
    source.close();
  }

  @AfterAll
  static void stopCdf() {
    CDF.close();
  }

  @Test
  void columnsArriveAsTextWithEveryDigit() {
    String columns =
        """
        {"big":123456789012345678901234567890,"fine":0.10000000000000000000010,"blåbær":[null,{"}":"é\\""}]}""";
    insert("plant", "lab", "{\"key\": \"r/1\", \"columns\": " + columns + "}");

    SourceRecord record = source.start().awaitRecords(1).get(0);

    assertThat(record.key()).isEqualTo("r/1");
    assertThat(((Struct) record.value()).getString("columns")).isEqualTo(columns);
    assertThat(record.headers().lastWithName("cdf.resource").value()).isEqualTo("plant/lab");
  }

  @Test
  void rowsOnEitherSideOfAWindowsBoundArriveOnce() {
    project.clock().freeze();
    project.clock().advance(Duration.ofMillis(1000 - project.clock().now() % 1000));
    insertRows("first", 1);
    try (Stepper feed = new Stepper(new RawFeed(), project, LAB)) {
      long bound = project.clock().now();
      assertThat(feed.settle().updatedAfter()).isEqualTo(bound);

      project.clock().advance(Duration.ofMillis(bound + 1 - project.clock().now()));
      insertRows("next", 1);
      project.clock().advance(Stepper.SETTLED);

      assertThat(feed.restart().settle().keys()).containsExactly("first0", "next0");
    }
  }

  @Test
  void aLargeTableIsReadInParallelAndWholeAcrossARestart() {
    for (int batch = 0; batch < 3; batch++) {
      insertRows("b" + batch + "-", 5000);
      project.clock().advance(Duration.ofSeconds(1));
    }
    project.clock().advance(Stepper.SETTLED);

    try (Stepper feed = new Stepper(new RawFeed(), project, LAB)) {
      int before = feed.stepUntil(1).keys().size();
      assertThat(feed.updatedAfter()).isEqualTo(-1);

      feed.restart().catchUp();

      assertThat(feed.keys()).hasSize(before + 15_000);
      assertThat(Set.copyOf(feed.keys())).hasSize(15_000);
      assertThat(project.stats("/raw/dbs/*/tables/*/cursors").calls()).isEqualTo(2);
    }
  }

  @Test
  void aCutOffOrForeignReplyIsReadAgain() {
    insertRows("a", 50);
    project.faults().add(Fault.cutOff().on("/raw/dbs/*/tables/*/rows").after(1).times(1));
    project
        .faults()
        .add(Fault.status(200).body("{}").on("/raw/dbs/*/tables/*/rows").after(1).times(1));

    assertThat(source.start().awaitRecords(50)).hasSize(50);
  }

  @Test
  void tablesAreSharedAmongTasksAndKeepTheirPositionsWhenTheNumberChanges() {
    insertRows("lab", 1);
    insert("plant", "oil", "{\"key\": \"oil0\", \"columns\": {}}");
    project.clock().advance(Stepper.SETTLED);
    source.set("cdf.raw.tables", "lab,oil").set("kafka.topic", "raw.${table}");

    assertThat(source.set("tasks.max", "4").start().awaitRecords(2))
        .extracting(SourceRecord::topic)
        .containsExactlyInAnyOrder("raw.lab", "raw.oil");
    assertThat(source.taskCount()).isEqualTo(2);

    source.awaitHeartbeats(6).stop().clear();
    insertRows("more", 1);
    assertThat(source.set("tasks.max", "1").start().awaitRecords(1))
        .extracting(SourceRecord::key)
        .containsExactly("more0");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"a/b?c#d", "100%2F", "\"it's\"", "two\nlines", "${topic}", "...", "a+b;c"})
  void awkwardNamesAreReadUnchanged(String name) {
    insert(name, name, "{\"key\": \"k\", \"columns\": {}}");
    source
        .set("cdf.raw.database", name)
        .set("cdf.raw.tables", name)
        .set("kafka.topic", "t${table}");

    SourceRecord record = source.start().awaitRecords(1).get(0);

    assertThat(record.sourcePartition().get("table")).isEqualTo(name);
    assertThat(record.topic()).matches("[\\w.-]+");
  }

  @Test
  void aTableThatHasGoneFailsTheTaskByName() {
    insertRows("a", 1);
    source.start().awaitRecords(1);

    project.post("/raw/dbs/plant/tables/delete", "{\"items\": [{\"name\": \"lab\"}]}");

    assertThat(source.awaitFailure()).hasMessageContainingAll("\"lab\"", "cdf.raw.tables");
  }

  @Test
  void validationPutsEachMistakeOnItsKey() {
    assertThat(source.validate().get("cdf.raw.tables")).contains("has no table \"lab\"");
    insertRows("a", 1);
    assertThat(source.validate()).isEmpty();
    assertThat(source.set("cdf.filter", "{}").validate()).containsOnlyKeys("cdf.filter");
    assertThat(
            source.set("cdf.raw.tables", "..").set("cdf.raw.database", "d".repeat(33)).validate())
        .containsOnlyKeys("cdf.raw.tables", "cdf.raw.database");
  }

  private void insertRows(String prefix, int count) {
    insert(
        "plant",
        "lab",
        IntStream.range(0, count)
            .mapToObj(i -> "{\"key\": \"" + prefix + i + "\", \"columns\": {\"n\": " + i + "}}")
            .collect(joining(",")));
  }

  private void insert(String database, String table, String rows) {
    project.post(
        "/raw/dbs/%s/tables/%s/rows?ensureParent=true"
            .formatted(URLEncoder.encode(database, UTF_8), URLEncoder.encode(table, UTF_8)),
        "{\"items\": [" + rows + "]}");
  }
}
