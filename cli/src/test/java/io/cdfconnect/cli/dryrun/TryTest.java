package io.cdfconnect.cli.dryrun;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.cdfconnect.cli.Run;
import io.cdfconnect.common.json.Json;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TryTest {
  private static final Path EXAMPLES = Path.of("../config-examples");
  private static final Path EXAMPLE = EXAMPLES.resolve("datapoints-sink.json");
  private static final String READING =
      "{\"externalId\":\"pump\",\"timestamp\":1700000000000,\"value\":7.5}";
  private static final String POINT = "insert pump 2023-11-14T22:13:20Z 7.5 Good";

  /** The example names its series by instance id. */
  private static final String NODE_POINT = POINT.replace("pump", "plant pump");

  @TempDir Path folder;

  private Path datapoints(String... lines) {
    return Run.config(folder, "CdfDatapointsSink", lines);
  }

  @Test
  void showsWritesSkipsAndBadMessagesWithoutALogin() {
    Run run = Run.of(READING + "\n\npump\t\n{\"externalId\":\"pump\"\n", "try", EXAMPLE);

    assertThat(run.rows())
        .startsWith(
            "MESSAGE ACTION SPACE SERIES TIME VALUE STATUS",
            "line 1 " + NODE_POINT,
            "line 3 skip It is a tombstone.")
        .anyMatch(row -> row.startsWith("line 3 warning Skipping a tombstone"))
        .anyMatch(row -> row.startsWith("line 4 bad "))
        .contains("3 messages: 1 write, 1 skipped, 1 bad, 1 warning. Nothing was sent to CDF.");
    assertThat(run.exitCode()).isEqualTo(1);
  }

  @Test
  void jsonHoldsTheSameResult() {
    Run run = Run.of(READING, "try", EXAMPLE, "--json");

    assertThat(run.json().at("/messages/0/writes/0").toString())
        .isEqualTo(
            "{\"action\":\"insert\",\"space\":\"plant\",\"series\":\"pump\",\"time\":\"2023-11-14T22:13:20Z\",\"value\":7.5,\"status\":\"Good\"}");
    assertThat(run.exitCode()).isZero();
  }

  @Test
  void theFirstPointOfASeriesSetsItsTypeForTheOthers() {
    String text = READING.replace("7.5", "\"n/a\"");

    assertThat(Run.of(READING + "\n" + text, "try", EXAMPLE).rows())
        .anyMatch(row -> row.startsWith("line 2 bad") && row.contains("is numeric"));
    assertThat(Run.of(text + "\n" + READING, "try", EXAMPLE).rows())
        .contains("line 2 " + NODE_POINT.replace("7.5", "\"7.5\""));
    assertThat(Run.of(READING.replace("7.5", "\"7,5\""), "try", EXAMPLE).rows())
        .anyMatch(row -> row.startsWith("line 1 bad") && row.contains("cdf.decimal.separator"));
  }

  @Test
  void showsTheDetailsOfANewSeriesWithoutLookingUpItsViewOrDataSet() {
    Path classic = datapoints("cdf.data.set=plant", "cdf.series.name=Pump ${item.value}");
    Path node =
        datapoints(
            "cdf.space=plant",
            "cdf.series.view=plant:Sensor/v1",
            "cdf.series.property.site=${topic}");

    assertThat(Run.of(READING, "try", classic).rows())
        .contains("line 1 " + POINT + " {\"name\":\"Pump 7.5\"}");
    assertThat(Run.of(READING, "try", node).rows())
        .contains("line 1 " + NODE_POINT + " {\"property.site\":\"plant\"}");
  }

  @Test
  void showsEventsAndRowsWithoutLookingUpTheDataSet() {
    Path events = Run.config(folder, "CdfEventsSinkConnector", "cdf.data.set=plant");
    Path raw =
        Run.config(
            folder,
            "CdfRawSink",
            "cdf.raw.database=${env:DB}",
            "cdf.raw.key=${key}",
            "cdf.on.delete=delete",
            "cdf.linger.ms=${env:LINGER}");

    assertThat(Run.of("{\"externalId\":\"e\",\"startTime\":1700000000000}", "try", events).rows())
        .contains("line 1 upsert e {\"startTime\":\"2023-11-14T22:13:20Z\"}");
    assertThat(Run.of("a\t{\"pH\":7.10}\nb\t", "try", raw).rows())
        .contains(
            "line 1 insert DB plant a {\"pH\":7.10}",
            "line 2 delete DB plant b",
            "Nothing fills in ${env:DB}, so cdf.raw.database is taken to be DB.",
            "Nothing fills in ${env:LINGER}, so cdf.linger.ms is left out.");
  }

  @Test
  void namesTheRouteOfEachWrite() {
    Path config =
        Run.config(
            folder,
            "CdfRawSink",
            "cdf.raw.database=db",
            "cdf.raw.key=${key}",
            "cdf.routes=all,copy",
            "cdf.routes.all.topics=.*",
            "cdf.routes.copy.topics=pl.*",
            "cdf.routes.copy.raw.table=${env:COPY}");

    assertThat(Run.of("a\t{\"pH\":7}", "try", config).rows())
        .contains(
            "line 1 insert all db plant a {\"pH\":7}", "line 1 insert copy db COPY a {\"pH\":7}");
  }

  @Test
  void readsAWholeFileAsOneMessageWhereLinesWouldSpoilIt() throws IOException {
    String pretty = Json.parse(READING).toPrettyString();
    ByteArrayOutputStream gzip = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(gzip)) {
      out.write(READING.getBytes(UTF_8));
    }
    for (byte[] input :
        List.of(
            pretty.getBytes(UTF_8),
            pretty.replace("  ", "\t").getBytes(UTF_8),
            ("[\n" + READING + "\n]").getBytes(UTF_8),
            READING.replace(",", ",\t").getBytes(UTF_8),
            READING.getBytes(UTF_16),
            gzip.toByteArray())) {
      assertThat(Run.of(Map.of(), input, "try", EXAMPLE).rows())
          .contains("1 " + NODE_POINT)
          .anyMatch(row -> row.startsWith("All of standard input is read as one message, because"));
    }
    assertThat(
            Run.of(
                    "externalId\ttimestamp\tvalue\npump\t1700000000000\t7.5\n",
                    "try",
                    datapoints("cdf.input.format=csv"))
                .rows())
        .contains("1 " + POINT);
  }

  @Test
  void aBrokenFirstLineOrAJsonKeyDoesNotJoinTheLines() {
    assertThat(Run.of("{\"value\":\n" + READING, "try", EXAMPLE).rows())
        .contains("line 2 " + NODE_POINT);
    assertThat(Run.of("{\"id\":1}\t\n", "try", EXAMPLE).rows())
        .contains("line 1 skip It is a tombstone.");
  }

  @Test
  void takesBase64AndTheKeyHeaderTopicAndTimestampOfTheOptions() {
    Path config =
        datapoints("cdf.external.id=${topic}.${key}.${header.site}", "cdf.timestamp=${timestamp}");
    String line = Base64.getEncoder().encodeToString("7.5".getBytes(UTF_8));

    Run run =
        Run.of(
            line + "\nown\t" + line,
            "try",
            config,
            "--as=base64",
            "--topic=t",
            "--key=k",
            "--header=site=oslo",
            "--timestamp=2023-11-14T22:13:20Z");

    assertThat(run.rows())
        .contains(
            "line 1 " + POINT.replace("pump", "t.k.oslo"),
            "line 2 " + POINT.replace("pump", "t.own.oslo"));
  }

  @Test
  void runsTheConfigsConverterAndSaysWhichItAssumes() {
    Run run =
        Run.of(
            READING,
            "try",
            datapoints("value.converter=org.apache.kafka.connect.json.JsonConverter"));

    assertThat(run.out())
        .contains("The value.converter refused it", "schemas.enable", "names no key.converter")
        .doesNotContain("names no value.converter");
  }

  @Test
  void appliesKafkasTransformsUnderTheirPredicates() {
    Path config =
        datapoints(
            "value.converter=JsonConverter",
            "value.converter.schemas.enable=false",
            "transforms=drop, rename",
            "transforms.drop.type=org.apache.kafka.connect.transforms.Filter",
            "transforms.drop.predicate=empty",
            "transforms.rename.type=org.apache.kafka.connect.transforms.ReplaceField$Value",
            "transforms.rename.renames=reading:value",
            "predicates=empty",
            "predicates.empty.type=org.apache.kafka.connect.transforms.predicates.RecordIsTombstone");

    assertThat(Run.of(READING.replace("value", "reading") + "\nk\t", "try", config).rows())
        .contains("line 1 " + POINT, "line 2 skip The transform drop drops it.");
  }

  @Test
  void readsPropertiesAndFillsInVariablesAndFiles() throws IOException {
    Path values = Files.writeString(folder.resolve("values.properties"), "end=mp");
    Path config =
        Files.writeString(
            folder.resolve("sink.properties"),
            "connector.class=CdfDatapointsSink\ntopics=t\ncdf.external.id=${env:START}${file:"
                + values
                + ":end}");

    assertThat(
            Run.of(
                    Map.of("START", "pu"),
                    READING.replace("pump", "x").getBytes(UTF_8),
                    "try",
                    config)
                .rows())
        .contains("line 1 " + POINT);
  }

  @Test
  void aMistakeInTheConfigIsAFinding() {
    Run run = Run.of(READING, "try", datapoints("cdf.externl.id=x"), "--json");

    assertThat(run.json().path("error").asText()).contains("Did you mean cdf.external.id?");
    assertThat(run.exitCode()).isEqualTo(1);
  }

  @Test
  void aWrongCallSaysWhatIsWrong() {
    Map<String, Run> runs =
        Map.of(
            "config of a source", Run.of(READING, "try", EXAMPLES.resolve("raw-source.json")),
            "needs ${env:CDF_CLIENT_SECRET}",
                Run.of(READING, "try", EXAMPLES.resolve("instances-sink.json")),
            "There is no file missing.json", Run.of("", "try", EXAMPLE, "missing.json"),
            "There is no message", Run.of("\n", "try", EXAMPLE),
            "Line 1 is not base64", Run.of(READING, "try", EXAMPLE, "--as=base64"),
            "only the converters that come with Kafka",
                Run.of(READING, "try", datapoints("value.converter=x.Avro")),
            "only the transforms",
                Run.of(READING, "try", datapoints("transforms=a", "transforms.a.type=x.Y")),
            "--bootstrap-server", Run.of("", "try", EXAMPLE, "--from-topic"),
            "Missing required subcommand", Run.of(""));

    runs.forEach(
        (words, run) -> {
          assertThat(run.err()).contains(words);
          assertThat(run.exitCode()).as(words).isEqualTo(2);
        });
  }

  @Test
  void noOutputHoldsASecret() throws IOException {
    String secret = "hunter\"2000";
    Path config = datapoints("cdf.auth.client.secret=" + secret, "cdf.external.id=" + secret);
    // The client refuses this entry before it connects, and quotes the word after the space.
    Path kafka =
        Files.writeString(
            folder.resolve("kafka.properties"),
            """
            bootstrap.servers=127.0.0.1:0
            security.protocol=SASL_PLAINTEXT
            sasl.mechanism=PLAIN
            sasl.jaas.config=a.Module required username=u password=my hunter;
            """);
    Path broken =
        Files.writeString(folder.resolve("broken.json"), "{\"cdf.auth.token\": hunter2000}");

    for (Run run :
        List.of(
            Run.of(READING, "try", config),
            Run.of(READING, "try", config, "--json"),
            Run.of(
                READING, "try", datapoints("cdf.auth.token=" + secret, "cdf.linger.ms=" + secret)),
            Run.of("", "try", EXAMPLE, "--from-topic", "--command-config", kafka),
            Run.of(READING, "try", broken))) {
      assertThat(run.out() + run.err())
          .doesNotContain("hunter")
          .containsAnyOf("[hidden]", "not valid JSON");
    }
  }
}
