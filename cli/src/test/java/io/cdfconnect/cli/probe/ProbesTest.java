package io.cdfconnect.cli.probe;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.cli.Main;
import io.cdfconnect.cli.Project;
import io.cdfconnect.cli.Run;
import io.cdfconnect.emulator.EmulatedProject;
import io.cdfconnect.emulator.ModelBuilder;
import io.cdfconnect.emulator.api.Request;
import io.cdfconnect.emulator.control.Fault;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ProbesTest {
  private static final String SYNC = "/models/instances/sync";
  private static final String FEED = "/timeseries/subscriptions/data/list";
  private static final String LIMITED_LOGIN = "node-series-acl";

  /** For each probe, a way to make the emulator break its assumption. */
  private static final Map<String, Consumer<EmulatedProject>> BREAKS =
      Map.ofEntries(
          strike(
              "clock-monotonic",
              reply("{'items':[{'lastUpdatedTime':1}]}").on("/events").after(3).afterApplying()),
          Map.entry(
              "inspect-complete",
              cdf -> {
                cdf.login().deny("timeSeriesSubscriptionsAcl:READ");
                cdf.faults().add(reply("{'items':[]}").on("/timeseries/subscriptions/byids"));
              }),
          strike("space-wording", Fault.status(400).on("/models/instances")),
          strike("string-request-size", Fault.status(413).on("/timeseries/data")),
          Map.entry(
              LIMITED_LOGIN,
              cdf -> {
                cdf.login().deny("timeSeriesAcl:WRITE");
                cdf.faults().add(Fault.status(403).on("/timeseries/data"));
              }),
          Map.entry("node-series-appears", cdf -> cdf.behaviour().syncerLag(Duration.ofHours(1))),
          strike(
              "node-insert-only",
              reply("{'items':[{'space':'s','externalId':'a','wasModified':true}]}")
                  .whenBodyContains("existingVersion")),
          strike("units-lookup", Fault.status(403).on("/units/byids")),
          strike(
              "subscription-delete-order",
              feed(
                  "{'timestamp':1,'value':1},{'timestamp':2,'value':2}",
                  "{'inclusiveBegin':1,'exclusiveEnd':3}")),
          strike(
              "subscription-delete-end",
              reply(
                      "{'items':[{'datapoints':[{'timestamp':0,'value':0},{'timestamp':1,'value':1},{'timestamp':100,'value':0}]}]}")
                  .on("/timeseries/data/list")),
          strike("subscription-caught-up", feed("{'timestamp':1,'value':1}", "")),
          strike(
              "subscription-created-time",
              reply("{'items':[{'partitionCount':1,'createdTime':1}]}")
                  .on("/timeseries/subscriptions/byids")),
          strike(
              "subscription-series-removed", reply("{'items':[{'id':1}]}").on("/timeseries/byids")),
          strike(
              "read-only-properties",
              Fault.status(400)
                  .message("serialNumber is read-only")
                  .on("/models/instances")
                  .whenBodyContains("serialNumber")),
          strike("instance-conflict-passes", Fault.status(409).on("/models/instances").after(1)),
          strike("instance-deleted-filter", page("").whenBodyContains("deletedTime")),
          Map.entry(
              "backfill-deleted-filter",
              cdf -> {
                cdf.faults().add(Fault.status(400).on(SYNC).whenBodyContains("cursors"));
                cdf.faults().add(tombstoneInBackfill());
              }),
          strike(
              "sync-order",
              page(
                  "{'externalId':'a','properties':{'tag':'second'}},{'externalId':'c'},{'externalId':'b'}")),
          strike("sync-short-page", page("{'externalId':'n5'}").whenBodyContains("cursors")),
          strike(
              "record-sync-start",
              Fault.status(400).message("Too far back").on("/streams/*/records/sync")),
          strike("cursor-wording", Fault.status(400).on(FEED).whenBodyContains("bm90LXZhbGlk")),
          Map.entry("list-cursor", ProbesTest::skipAfterAChangedLimit),
          Map.entry("list-partition-sort", cdf -> cdf.behaviour().sortWithPartition(false)),
          Map.entry(
              "event-write-atomic",
              cdf ->
                  cdf.faults()
                      .add(
                          Fault.status(409)
                              .on("/events")
                              .after(1)
                              .when(request -> createFirst(cdf, request)))),
          strike(
              "event-missing-assets",
              Fault.status(400).message("Asset ids not found").on("/events")),
          strike("raw-missing-table", Fault.status(404).on("/raw/dbs/*/tables/*/rows")));

  @RegisterExtension final Project project = new Project();
  @TempDir Path folder;

  private final EmulatedProject cdf = project.cdf;
  private Path config;

  @BeforeEach
  void createStream() {
    new ModelBuilder(cdf, "plant")
        .container("Log", "record", "flow float64").stream("logs", "BasicLiveData");
    config =
        project.config(folder, "CdfRecordsSink", "cdf.stream=logs", "cdf.containers=plant:Log");
  }

  @Test
  void everyAssumptionOfTheManualHasAProbe() throws IOException {
    List<String> named =
        Pattern.compile("(?m)^\\| `([a-z-]+)` \\|")
            .matcher(Files.readString(Path.of("../docs/assumptions.md")))
            .results()
            .map(row -> row.group(1))
            .toList();

    assertThat(Probes.ALL)
        .map(probe -> probe.assumption)
        .containsExactlyInAnyOrderElementsOf(named);
  }

  @Test
  void everyProbeThatCanRunHoldsInTheEmulatorAndTouchesOnlyItsOwn() {
    cdf.post("/events", "{\"items\":[{\"externalId\":\"users-own\"}]}");
    List<Object> before = contents();
    cdf.faults().add(tombstoneInBackfill());
    List<Request> writes = new CopyOnWriteArrayList<>();
    cdf.faults().add(Fault.status(500).when(request -> isWrite(request) && !writes.add(request)));

    Run run = Run.of("yes\n", "check", config, "--probe", "--json");

    for (JsonNode result : run.json().at("/probes/assumptions")) {
      String name = result.path("name").asText();
      assertThat(result.path("verdict").asText())
          .as(result.toString())
          .isEqualTo(
              BREAKS.containsKey(name) && !name.equals(LIMITED_LOGIN) ? "held" : "not testable");
    }
    assertThat(run.json().at("/probes/assumptions")).hasSameSizeAs(Probes.ALL);
    assertThat(run.exitCode()).as(run.out()).isZero();
    assertThat(contents()).isEqualTo(before);
    String prefix = run.err().replaceAll("(?s).*begin with (\\w+).*", "$1");
    assertThat(writes)
        .isNotEmpty()
        .allMatch(write -> new String(write.body(), UTF_8).contains(prefix))
        .noneMatch(write -> write.path().contains("stream"));
  }

  @Test
  void theRightsToANodesSeriesHoldForALoginWithoutTheClassicOnes() {
    cdf.login().deny("timeSeriesAcl:WRITE");

    assertThat(probe(LIMITED_LOGIN).rows())
        .anyMatch(row -> row.startsWith(LIMITED_LOGIN + " held"));
  }

  @Test
  void theEmulatorItselfHidesDeletedNodesFromAFilteredBackfill() {
    assertThat(probe("backfill-deleted-filter", "--wait=1").out())
        .contains("refuted  No backfill held the deleted node");
  }

  static Stream<String> testable() {
    return BREAKS.keySet().stream().sorted();
  }

  @ParameterizedTest
  @MethodSource("testable")
  void aProbeRefutesAnAssumptionThatCdfBreaks(String assumption) {
    List<Object> before = contents();
    BREAKS.get(assumption).accept(cdf);
    // These can only be refuted by waiting in vain.
    boolean waits =
        assumption.matches("node-series-appears|instance-deleted-filter|subscription-delete-.*");

    Run run = probe(assumption, waits ? "--wait=1" : "--wait=30");

    assertThat(run.rows()).anyMatch(row -> row.startsWith(assumption + " refuted"));
    assertThat(run.exitCode()).isEqualTo(1);
    assertThat(contents()).isEqualTo(before);
  }

  @Test
  void createsNothingUnlessTheUserAgrees() {
    Run run = Run.of("", "check", config, "--probe");

    assertThat(run.err())
        .contains("an empty RAW database", "Run the probes? [y/N]", "nothing was created");
    assertThat(run.exitCode()).isEqualTo(2);
    assertThat(cdf.stats("/events").calls()).isZero();
  }

  @Test
  void aMissingCapabilityMakesAProbeNotTestableAndLeavesNothing() {
    cdf.login().deny("eventsAcl:WRITE");

    Run run = probe("list-cursor");

    assertThat(run.out())
        .contains("not testable  The login may not create an event", "has been deleted");
    assertThat(run.exitCode()).isZero();
  }

  @Test
  void deletesWhatAWriteCreatedAlthoughItsReplyWasLost() {
    cdf.faults().add(Fault.lostReply().on("/timeseries").times(1));

    assertThat(probe("cursor-wording").out()).contains("not testable");
    assertThat(cdf.count("timeseries")).isZero();
  }

  @Test
  void namesWhatItCouldNotDelete() {
    cdf.faults().add(Fault.status(403).on("/raw/dbs/delete"));

    Run run = probe("raw-missing-table");

    assertThat(run.out()).contains("Could not delete a RAW database named cdf_connect_probe_");
    assertThat(run.exitCode()).isEqualTo(1);
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void cleansUpAfterCtrlC() throws Exception {
    List<Object> before = contents();
    cdf.behaviour().syncerLag(Duration.ofHours(1));
    Path output = folder.resolve("output");
    // A process that a shell starts in the background inherits that SIGINT is ignored.
    String signal = ignoresInterrupts() ? "TERM" : "INT";
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName(),
                "check",
                config.toString(),
                "--probe",
                "--yes",
                "--wait=600",
                "--assumption=node-series-appears,raw-missing-table")
            .redirectErrorStream(true)
            .redirectOutput(output.toFile())
            .start();
    try {
      await().atMost(Duration.ofMinutes(2)).until(() -> cdf.stats("/timeseries/byids").calls() > 0);
      assertThat(contents()).isNotEqualTo(before);

      new ProcessBuilder("sh", "-c", "kill -" + signal + " " + process.pid()).start().waitFor();

      assertThat(process.waitFor(2, TimeUnit.MINUTES)).isTrue();
    } finally {
      process.destroyForcibly();
    }
    assertThat(process.exitValue()).isEqualTo(signal.equals("INT") ? 130 : 143);
    assertThat(Files.readString(output))
        .contains("The run was stopped.", "has been deleted")
        .doesNotContain("Probing raw");
    assertThat(contents()).isEqualTo(before);
  }

  private static boolean ignoresInterrupts() throws IOException, InterruptedException {
    return new ProcessBuilder("sh", "-c", "kill -INT $$").start().waitFor() == 0;
  }

  private Run probe(String assumption) {
    return probe(assumption, "--wait=30");
  }

  private Run probe(String assumption, String wait) {
    return Run.of("", "check", config, "--probe", "--yes", wait, "--assumption", assumption);
  }

  /** A space that still held anything could not have been deleted. */
  private List<Object> contents() {
    return List.of(
        cdf.events(),
        cdf.count("timeseries"),
        cdf.count("records"),
        cdf.get("/models/spaces?limit=100"),
        cdf.get("/raw/dbs"),
        cdf.get("/streams"),
        cdf.get("/timeseries/subscriptions"));
  }

  private static boolean isWrite(Request request) {
    return request.method().equals("POST") && !request.path().matches(".*/(byids|list|sync)");
  }

  private static boolean createFirst(EmulatedProject cdf, Request request) {
    JsonNode items = request.json().path("items");
    if (items.size() > 1) {
      cdf.call("POST", "/events", "{\"items\":[" + items.get(0) + "]}");
    }
    return true;
  }

  /** Ends the list early for the cursor of the page with the small limit. */
  private static void skipAfterAChangedLimit(EmulatedProject cdf) {
    cdf.behaviour().shortPages(false);
    cdf.faults().add(reply("{'items':[]}").on("/events/list").whenBodyContains("\"cursor\""));
  }

  private static Map.Entry<String, Consumer<EmulatedProject>> strike(
      String assumption, Fault fault) {
    return Map.entry(assumption, cdf -> cdf.faults().add(fault));
  }

  private static Fault reply(String json) {
    return Fault.status(200).body(json.replace('\'', '"'));
  }

  private static Fault tombstoneInBackfill() {
    return page("{'externalId':'a','deletedTime':1}").whenBodyContains("twoPhase");
  }

  private static Fault page(String nodes) {
    return reply("{'items':{'changes':[" + nodes + "]},'nextCursor':{'changes':'c'}}").on(SYNC);
  }

  /** A subscription with one update, which also holds the points that the probes wait for. */
  private static Fault feed(String upserts, String deletes) {
    return reply(
            """
            {'hasNext':false,'partitions':[{'index':0,'nextCursor':'c'}],'updates':[{'timeSeries':{'id':1},
             'upserts':[{'timestamp':0,'value':0},{'timestamp':100,'value':0},%s],'deletes':[%s]}]}
            """
                .formatted(upserts, deletes))
        .on(FEED);
  }
}
