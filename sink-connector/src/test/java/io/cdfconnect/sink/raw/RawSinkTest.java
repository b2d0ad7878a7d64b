package io.cdfconnect.sink.raw;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import io.cdfconnect.common.json.Json;
import io.cdfconnect.emulator.EmulatedProject;
import io.cdfconnect.emulator.control.Fault;
import io.cdfconnect.sink.CdfRawSinkConnector;
import io.cdfconnect.sink.EmulatedSink;
import io.cdfconnect.sink.SinkHarness;
import io.cdfconnect.sink.SinkHarness.DeadLetter;
import java.io.IOException;
import java.math.BigDecimal;
import java.net.URLEncoder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.common.config.ConfigValue;
import org.apache.kafka.connect.data.Decimal;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.SchemaBuilder;
import org.apache.kafka.connect.data.Struct;
import org.apache.kafka.connect.sink.SinkRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RawSinkTest {
  private static final String ROWS = "/raw/dbs/*/tables/*/rows";

  @RegisterExtension final EmulatedSink cdf = EmulatedSink.raw();
  private final EmulatedProject project = cdf.project;
  private final Map<String, String> config = cdf.config;
  private SinkHarness sink;

  @Test
  void eachMessageIsARowWithEveryDigitHoweverOftenItIsSent() throws IOException {
    String columns = "{\"key\":\"data\",\"big\":123456789012345678901234567890,\"n\":[0.10]}";
    project.faults().add(Fault.lostReply().on(ROWS).times(1));

    start().send(columns).drain().close();
    start().send(columns).drain();

    assertThat(rows("plant")).containsExactly(entry("plant-0-0", columns));
  }

  @Test
  void aSourceMessageGivesItsKeyAndColumns() throws IOException {
    String columns = "{\"fine\":0.10000000000000000000010,\"text\":\"{}\"}";

    start().send(Map.of("key", "r1", "lastUpdatedTime", 5L, "columns", columns)).drain();

    assertThat(rows("plant")).containsExactly(entry("r1", columns));
  }

  @Test
  void anExplicitNullIsNotTheSchemasDefault() throws IOException {
    Schema schema =
        SchemaBuilder.struct()
            .field("pressure", SchemaBuilder.float64().optional().defaultValue(0.0).build())
            .field("cost", Decimal.schema(20))
            .build();
    BigDecimal cost = new BigDecimal("1.00000000000000000010");

    start().send(new Struct(schema).put("pressure", null).put("cost", cost)).drain();

    assertThat(rows("plant")).containsValue("{\"pressure\":null,\"cost\":" + cost + "}");
  }

  @Test
  void aKeyRepeatedInOneBatchIsSentOnceWithItsLastValue() throws IOException {
    config.putAll(Map.of("cdf.raw.key", "${item.k}", "cdf.linger.ms", "1000"));

    start().send("{\"k\":1,\"v\":1}", "{\"k\":1,\"v\":2}").drain();

    assertThat(rows("plant")).containsExactly(entry("1", "{\"k\":1,\"v\":2}"));
    assertThat(project.stats(ROWS).items()).isEqualTo(1);
    assertThat(sink.committed()).isEqualTo(2);
  }

  @Test
  void deletesKeepTheirPlaceAndNeedNoTable() throws IOException {
    config.putAll(Map.of("cdf.raw.key", "${key}", "cdf.on.delete", "delete"));

    start().sendKeyed("a", null).drain();
    sink.sendKeyed("a", "{\"v\":1}").sendKeyed("b", "{\"v\":1}").sendKeyed("a", null);
    sink.sendKeyed("b", "{\"op\":\"d\",\"before\":{\"v\":1},\"after\":null}");
    sink.sendKeyed("a", "{\"op\":\"c\",\"before\":null,\"after\":{\"v\":2}}").drain();

    assertThat(rows("plant")).containsExactly(entry("a", "{\"v\":2}"));
    assertThat(sink.deadLetters()).isEmpty();
  }

  @Test
  void aDebeziumDeleteWithoutARowKeySaysWhatToSet() {
    config.put("cdf.on.delete", "delete");

    start().sendKeyed("b", "{\"op\":\"d\",\"before\":{\"v\":1},\"after\":null}").drain();

    assertThat(sink.deadLetters().get(0).reason()).contains("cdf.raw.key");
  }

  @Test
  void rowsGoToTheirOwnTablesInRequestsThatCdfTakes() {
    config.put("cdf.raw.table", "t${item.t}");

    start()
        .send(IntStream.range(0, 12_000).mapToObj(i -> Map.of("t", i % 10 == 0 ? 0 : 1)).toList())
        .drain();

    assertThat(project.count("rows")).isEqualTo(12_000);
    assertThat(project.get("/raw/dbs/db/tables").findValuesAsText("name"))
        .containsExactlyInAnyOrder("t0", "t1");
    assertThat(project.stats(ROWS).statuses()).containsOnlyKeys(200);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"a/b?c#d", "100%2F", "\"it's\"", "two\nlines", "${topic}", "...", "a+b;c"})
  void awkwardNamesArriveUnchanged(String name) throws IOException {
    config.putAll(
        Map.of("cdf.raw.database", "${key}", "cdf.raw.table", "${key}", "cdf.raw.key", "${key}"));

    start().sendKeyed(name, "{}").drain();

    assertThat(project.get("/raw/dbs").findValuesAsText("name")).containsExactly(name);
    assertThat(rows(name, name)).containsOnlyKeys(name);
  }

  @Test
  void whatRawCannotHoldIsReportedWithItsCause() throws IOException {
    config.put("cdf.raw.table", "${key}");
    String long1 = "x".repeat(2_621_441);
    String long2 = "é".repeat(1_400_000);

    start().sendKeyed("..", "{}").sendKeyed("t".repeat(65), "{}").sendKeyed("t", "5");
    sink.sendKeyed("t", Map.of("a", long1)).sendKeyed("t", Map.of("a", long2, "b", long2));
    sink.sendKeyed("t", Map.of("key", "k".repeat(1025), "columns", "{}"));
    sink.sendKeyed("t", Map.of("columns", "{")).sendKeyed("t", "{}").drain();

    List<String> causes =
        List.of("URL", "64 characters", "an object", "Column", "5242880", "1024", "JSON");
    assertThat(sink.deadLetters()).hasSameSizeAs(causes);
    for (DeadLetter letter : sink.deadLetters()) {
      assertThat(letter.reason()).contains(causes.get((int) letter.offset()));
    }
    assertThat(rows("t")).hasSize(1);
  }

  @Test
  void validationPutsEachMistakeOnItsKeyAndCreatesNothing() {
    assertThat(keysAtFault()).isEmpty();
    assertThat(project.get("/raw/dbs").path("items")).isEmpty();
    project.login().deny("rawAcl:WRITE");
    assertThat(keysAtFault()).containsExactly("cdf.project");
    config.putAll(Map.of("cdf.raw.database", ".", "cdf.raw.table", "..", "cdf.raw.key", "${nope}"));
    assertThat(keysAtFault())
        .containsExactlyInAnyOrder("cdf.raw.database", "cdf.raw.table", "cdf.raw.key");
  }

  @Test
  void aTopicThatCannotNameATableFailsTheTaskAndBlamesNoMessage() {
    SinkRecord record = new SinkRecord("t".repeat(65), 0, null, null, null, "[{\"v\":1}]", 0);

    assertThat(
            start()
                .failureAfter(
                    () -> assertThat(sink.put(List.of(record)).drain().deadLetters()).isEmpty()))
        .hasMessageContainingAll("cdf.raw.table", "1 to 64 characters");
  }

  private List<String> keysAtFault() {
    return new CdfRawSinkConnector()
        .validate(config).configValues().stream()
            .filter(value -> !value.errorMessages().isEmpty())
            .map(ConfigValue::name)
            .toList();
  }

  private SinkHarness start() {
    sink = cdf.start();
    return sink;
  }

  private Map<String, String> rows(String table) throws IOException {
    return rows("db", table);
  }

  /** The columns, as text, by key. */
  private Map<String, String> rows(String database, String table) throws IOException {
    String path =
        "/raw/dbs/%s/tables/%s/rows"
            .formatted(URLEncoder.encode(database, UTF_8), URLEncoder.encode(table, UTF_8));
    Map<String, String> rows = new HashMap<>();
    Json.parse(project.call("GET", path, "").text())
        .path("items")
        .forEach(row -> rows.put(row.path("key").asText(), row.path("columns").toString()));
    return rows;
  }
}
