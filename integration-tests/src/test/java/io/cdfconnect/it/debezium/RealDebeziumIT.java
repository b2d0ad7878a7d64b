package io.cdfconnect.it.debezium;

import static io.cdfconnect.sandbox.client.ConnectorConfig.DEAD_LETTER_TOPIC;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.it.harness.Stack;
import io.cdfconnect.sandbox.Checkout;
import io.cdfconnect.sandbox.Sandbox;
import io.cdfconnect.sandbox.WorkerOptions;
import io.cdfconnect.sandbox.client.ConnectorConfig;
import io.cdfconnect.sandbox.client.DeadLetter;
import io.cdfconnect.sandbox.io.Disk;
import io.cdfconnect.sandbox.io.Json;
import io.cdfconnect.sandbox.io.Ports;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Runs docs/recipes/debezium.md from its unchanged files, with a real PostgreSQL and Debezium. */
@EnabledIfSystemProperty(
    named = RealDebeziumIT.PLUGINS,
    matches = ".+",
    disabledReason = "Needs -Preal-servers")
class RealDebeziumIT {
  static final String PLUGINS = "cdf.debezium.plugins";

  private static final Path RECIPE = Checkout.EXAMPLES.resolve("recipes/debezium");

  /** Text that does not compress, and is too long for PostgreSQL to keep within its row. */
  private static final String LONG_TEXT =
      "(SELECT string_agg(md5(n::text), '') FROM generate_series(1, 300) n)";

  @RegisterExtension final Stack stack = new Stack();

  private final ConnectorConfig instances = Checkout.example("recipes/debezium/instances-sink");
  private final ConnectorConfig raw = Checkout.example("recipes/debezium/raw-sink");

  @AutoClose private Postgres database;

  @Test
  void eachRowInCdfEqualsTheDatabasesOrIsADeadLetterThatSaysWhy() throws IOException {
    database = new Postgres();
    database.run(RECIPE.resolve("tables.sql"));
    for (String kind : List.of("spaces", "containers", "views")) {
      stack.cdf().post("/models/" + kind, modelFile(kind).toString());
    }

    takeSnapshot();
    changeRows();
    addColumn();
    assertThat(stack.deadLetters(instances)).isEmpty();
    assertThat(stack.deadLetters(raw)).isEmpty();
    writeWhatCdfCannotHold();
  }

  private void takeSnapshot() {
    database.run(
        """
        INSERT INTO stations VALUES (1, 'North', 1200.50), (2, 'South', NULL);
        INSERT INTO pumps VALUES
          (7, 'Booster', 'running', 120.5, '2019-05-14', 1),
          (8, 'Spare', 'stopped', NULL, '1969-07-20', 1),
          (9, 'Drain', 'stopped', DEFAULT, NULL, NULL);
        INSERT INTO inspections VALUES
          (7, 1, '2026-03-04 12:00:00.25+01', '1 mon 2 days 01:30', %1$s),
          (8, 1, '1971-06-01 00:00Z', '-5 min', %1$s),
          (9, 1, NULL, NULL, 'Short')"""
            .formatted(LONG_TEXT));
    WorkerOptions worker =
        new WorkerOptions()
            .pluginPath(Path.of(System.getProperty(PLUGINS)))
            .environment("ERP_HOST", Ports.LOOPBACK)
            .environment("ERP_PORT", Integer.toString(database.port))
            .environment("ERP_DATABASE", Postgres.DATABASE)
            .environment("ERP_PASSWORD", database.password);
    Sandbox.environmentFor(stack.cdf()).forEach(worker::environment);
    stack.useOwnWorker(worker);
    stack.start(instances, raw, Checkout.example("recipes/debezium/postgres-source"));
    awaitEqual();
  }

  /** Pump 8's new key also changes that of its inspection, whose long report stays as it is. */
  private void changeRows() {
    database.run(
        """
        INSERT INTO stations VALUES (3, U&'Bl\\00E5b\\00E6r', 0.01);
        INSERT INTO pumps VALUES (10, 'New', 'running', NULL, '2026-01-01', 3);
        INSERT INTO inspections VALUES (7, 2, '2026-04-01 08:00Z', '45 min', 'Fine');
        UPDATE pumps SET state = 'stopped', rated_flow = NULL, station_id = 3 WHERE id = 7;
        UPDATE inspections SET duration = '2 hours' WHERE (pump_id, number) = (7, 1);
        UPDATE pumps SET id = 18, station_id = NULL WHERE id = 8;
        DELETE FROM pumps WHERE id = 9;
        DELETE FROM stations WHERE id = 2""");
    awaitEqual();
  }

  private void addColumn() {
    JsonNode containers = modelFile("containers");
    containers
        .withObject("/items/1/properties")
        .set("serialNumber", Json.parse("{\"type\":{\"type\":\"int64\"}}"));
    stack.cdf().post("/models/containers", containers.toString());
    JsonNode views = modelFile("views");
    ObjectNode mapped = views.withObject("/items/1/properties");
    ObjectNode added = mapped.get("name").deepCopy();
    mapped.set("serialNumber", added.put("containerPropertyIdentifier", "serialNumber"));
    stack.cdf().post("/models/views", views.toString());

    database.run(
        """
        ALTER TABLE pumps ADD COLUMN serial_number bigint;
        UPDATE pumps SET serial_number = 9007199254740993 WHERE id = 7""");
    awaitEqual();
  }

  private void writeWhatCdfCannotHold() {
    database.run(
        """
        INSERT INTO stations VALUES (4, 'Unmeasured', 'NaN');
        UPDATE pumps SET rated_flow = 'NaN' WHERE id = 10;
        INSERT INTO pumps (id, installed) VALUES (11, 'infinity');
        ALTER TABLE inspections REPLICA IDENTITY DEFAULT;
        UPDATE inspections SET duration = '3 hours' WHERE (pump_id, number) = (7, 1);
        UPDATE inspections SET number = 2 WHERE pump_id = 18""");

    // RAW holds NaN and infinity as text, but cannot keep one column of a row that it replaces.
    awaitDifferences(
        List.of("stations 4", "pumps 10", "pumps 11", "inspections 18|2"),
        List.of("inspections 7|1", "inspections 18|2"));
    assertThat(deadLetters(instances, 4))
        .satisfiesExactlyInAnyOrder(
            letter -> assertThat(letter).contains("{\"id\":4}", "\"capacity\" is NaN"),
            letter -> assertThat(letter).contains("{\"id\":10}", "\"rated_flow\" is NaN"),
            letter -> assertThat(letter).contains("{\"id\":11}", "\"installed\" is \"infinity\""),
            letter -> assertThat(letter).contains("18,\"number\":2}", "REPLICA IDENTITY FULL"));
    assertThat(deadLetters(raw, 2))
        .satisfiesExactlyInAnyOrder(
            letter -> assertThat(letter).contains("7,\"number\":1}", "REPLICA IDENTITY FULL"),
            letter -> assertThat(letter).contains("18,\"number\":2}", "REPLICA IDENTITY FULL"));

    database.run("TRUNCATE inspections");
    assertThat(deadLetters(instances, 5)).hasSize(5).last().asString().contains("truncate");
  }

  private void awaitEqual() {
    awaitDifferences(List.of(), List.of());
  }

  private void awaitDifferences(List<String> inNodes, List<String> inRaw) {
    stack
        .await()
        .untilAsserted(
            () -> {
              assertThat(differences(table -> table.nodes(stack.cdf())))
                  .as("the rows that differ from their nodes")
                  .containsExactlyInAnyOrderElementsOf(inNodes);
              assertThat(differences(table -> table.rawRows(stack.cdf())))
                  .as("the rows that differ in RAW")
                  .containsExactlyInAnyOrderElementsOf(inRaw);
            });
  }

  private List<String> differences(Function<Table, Map<String, ?>> copy) {
    return Table.ALL.stream()
        .flatMap(table -> table.differences(database, copy.apply(table)).stream())
        .toList();
  }

  /** The key and reason of each dead letter, once there are at least this many. */
  private List<String> deadLetters(ConnectorConfig sink, int atLeast) {
    List<DeadLetter> letters = stack.kafka().deadLetters(sink.get(DEAD_LETTER_TOPIC), atLeast);
    return letters.stream().map(letter -> letter.message().key() + " " + letter.reason()).toList();
  }

  private static JsonNode modelFile(String kind) {
    return Json.parse(Disk.read(RECIPE.resolve(kind + ".json")));
  }
}
