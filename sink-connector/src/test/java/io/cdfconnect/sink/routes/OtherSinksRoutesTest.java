package io.cdfconnect.sink.routes;

import static io.cdfconnect.sink.EmulatedSink.tree;
import static io.cdfconnect.sink.routes.Topics.route;
import static org.assertj.core.api.Assertions.as;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.InstanceOfAssertFactories.STRING;

import io.cdfconnect.emulator.control.Fault;
import io.cdfconnect.sink.EmulatedSink;
import io.cdfconnect.sink.SinkHarness;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.connect.sink.SinkRecord;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class OtherSinksRoutesTest {
  private final Topics topics = new Topics();

  @Nested
  class Raw {
    @RegisterExtension final EmulatedSink sink = EmulatedSink.raw("cdf.raw.database=");

    @Test
    void aRequiredKeyMayComeFromTheRoutesAlone() {
      assertThat(sink.validate().get("cdf.raw.database")).contains("Missing required");

      route(sink, "log", "t", "raw.database=history");
      route(sink, "latest", "t", "raw.table=latest", "raw.key=${key}");
      assertThat(sink.validate()).containsOnlyKeys("cdf.routes.latest.raw.database");

      sink.set("cdf.routes.latest.raw.database=state");
      assertThat(sink.validate()).isEmpty();
      assertThat(
              sink.write(
                  topics.message("t", "a", "{'n':1}"),
                  topics.message("t", "a", "{'n':2}"),
                  topics.message("other", "a", "{'n':3}")))
          .singleElement(as(STRING))
          .contains("No route matches the topic other", "set cdf.raw.database");
      assertThat(sink.project.rows("history", "t")).hasSize(2);
      assertThat(sink.project.rows("state", "latest")).isEqualTo(Map.of("a", tree("{'n':2}")));
    }

    @Test
    void aMessageIsCommittedOnlyOnceEveryRouteHasStoredIt() {
      route(sink, "quick", "plant", "raw.database=quick");
      route(sink, "slow", "plant", "raw.database=slow");
      sink.project.faults().add(Fault.status(503).when(call -> call.path().contains("/slow/")));

      SinkHarness task = sink.task().send("{\"n\":1}");
      task.pollUntil(() -> sink.project.count("rows") == 1 && task.metric("items") == 1);
      assertThat(task.committed()).isZero();

      sink.project.faults().clear();
      assertThat(task.drain().committed()).isEqualTo(1);
    }
  }

  @Nested
  class Records {
    @RegisterExtension final EmulatedSink sink = EmulatedSink.records("cdf.linger.ms=500");

    @BeforeEach
    void threeRoutesToTwoStreams() {
      sink.model
          .container("Alarm", "record", "level int32")
          .container("Note", "record", "text text");
      sink.model.stream("live", "BasicLiveData");
      sink.model.stream("copy", "BasicArchive");
      route(sink, "alarms", "alarms", "stream=live", "containers=plant:Alarm");
      route(sink, "notes", "notes", "stream=live", "containers=plant:Note");
      route(sink, "copy", "alarms", "stream=copy", "containers=plant:Alarm");
    }

    @Test
    void routesToOneStreamShareItsLookupAndItsRequest() {
      assertThat(sink.validate()).isEmpty();
      assertThat(sink.project.stats("/streams/*").calls()).isEqualTo(2);

      sink.write(
          topics.message("alarms", "a", "{'level':1}"),
          topics.message("notes", "n", "{'text':'x'}"));

      assertThat(sink.project.records("live")).hasSize(2);
      assertThat(sink.project.records("copy")).hasSize(1);
      assertThat(sink.project.stats("/streams/*/records/upsert").calls()).isEqualTo(1);
    }

    @Test
    void aFullStreamFailsTheTaskAlthoughAnotherTakesWrites() {
      sink.set("cdf.max.consecutive.refusals=2", "cdf.linger.ms=1");
      sink.project
          .faults()
          .add(Fault.status(400).message("No room").when(call -> call.path().contains("/copy/")));
      SinkHarness task = sink.task();

      Runnable refusalsAmongSuccesses =
          () -> {
            task.put(List.of(topics.message("alarms", "a", "{'level':1}")));
            task.pollUntil(() -> sink.warnings().toString().contains("Holding the message"));
            task.put(List.of(topics.message("notes", "n", "{'text':'x'}")));
            task.pollUntil(() -> task.metric("items") == 2);
            task.put(List.of(topics.message("alarms", "b", "{'level':1}")));
            task.pollUntil(() -> !task.deadLetters().isEmpty());
            assertThat(task.deadLetters()).isEmpty();
          };

      assertThat(task.failureAfter(refusalsAmongSuccesses)).hasMessageContaining("Route copy: ");
    }

    @Test
    void aWarningNamesItsRouteAndThatRoutesKeys() {
      sink.write(topics.message("notes", "n", "{'text':'x','author':'y'}"));

      assertThat(sink.warnings())
          .filteredOn(warning -> !warning.startsWith("Route copy: The stream copy is immutable"))
          .singleElement(as(STRING))
          .startsWith("Route notes: Field \"author\"")
          .contains("cdf.routes.notes.property.<name>");
    }
  }

  @Nested
  class Datapoints {
    private static final String READING = "{'timestamp':@1,'value':1}";

    @RegisterExtension final EmulatedSink sink = EmulatedSink.datapoints("cdf.linger.ms=500");

    @Test
    void pointsShareARequestAndEachSeriesIsCreatedAsItsRouteSays() {
      sink.post("/datasets", "{'externalId':'lab'}");
      route(sink, "lab", "lab", "data.set=lab", "series.unit=pH", "series.metadata.from=${topic}");
      route(sink, "nodes", "nodes", "space=plant");
      route(sink, "known", "known", "create.missing=false");
      assertThat(sink.validate()).isEmpty();

      assertThat(
              sink.write(
                  topics.message("known", "k", READING),
                  topics.message("other", "o", READING),
                  topics.message("lab", "l", READING),
                  topics.message("nodes", "n", READING)))
          .singleElement(as(STRING))
          .contains("Route known: There is no time series", "cdf.routes.known.create.missing=true");
      assertThat(sink.project.datapoints("plant", "n")).hasSize(1);
      assertThat(sink.project.get("/timeseries").get("items"))
          .filteredOn(series -> series.has("externalId"))
          .extracting(
              series ->
                  series.get("externalId").asText()
                      + " "
                      + series.has("dataSetId")
                      + " "
                      + series.path("unit").asText()
                      + series.at("/metadata/from").asText())
          .containsExactlyInAnyOrder("o false ", "l true pHlab");

      sink.project.resetStats();
      sink.write(
          topics.message("known", "o", READING),
          topics.message("lab", "l", READING),
          topics.message("nodes", "n", READING));
      assertThat(sink.project.stats("/timeseries/data").calls()).isEqualTo(1);
    }

    @Test
    void aRouteThatCreatesNothingGetsNoSeriesAmongManyThatAnotherCreates() {
      route(sink, "known", "known", "create.missing=false");
      SinkRecord[] messages =
          IntStream.range(0, 450)
              .mapToObj(i -> topics.message(i < 440 ? "other" : "known", "s" + i, READING))
              .toArray(SinkRecord[]::new);

      assertThat(sink.write(messages)).hasSize(10);
      assertThat(sink.project.get("/timeseries?limit=1000").get("items")).hasSize(440);
    }
  }

  @Nested
  class Events {
    @RegisterExtension final EmulatedSink sink = EmulatedSink.events("cdf.linger.ms=500");

    @Test
    void eventsShareARequestAndKeepTheDataSetAndAssetPolicyOfTheirRoute() {
      sink.post("/datasets", "{'externalId':'orders'}");
      route(
          sink,
          "orders",
          "orders",
          "data.set=orders",
          "on.missing.asset=drop",
          "event.metadata.from=${topic}");
      route(sink, "alarms", "alarms");

      assertThat(
              sink.write(
                  topics.message("alarms", null, "{'externalId':'a'}"),
                  topics.message("orders", null, "{'externalId':'o','assetExternalIds':['gone']}"),
                  topics.message("alarms", null, "{'externalId':'b','assetExternalIds':['gone']}")))
          .singleElement(as(STRING))
          .contains("Route alarms: ", "cdf.routes.alarms.on.missing.asset");

      assertThat(sink.project.events())
          .extracting(
              e ->
                  e.get("externalId").asText()
                      + " "
                      + e.has("dataSetId")
                      + " "
                      + e.at("/metadata/from").asText())
          .containsExactlyInAnyOrder("a false ", "o true orders");
      assertThat(sink.project.stats("/events").calls()).isEqualTo(1);
    }

    @Test
    void theLoginNeedsWhatAnyRouteNeeds() {
      sink.project.login().deny("datasetsAcl:READ").deny("datasetsAcl:OWNER");
      route(sink, "alarms", "alarms");
      assertThat(sink.validate()).isEmpty();

      route(sink, "orders", "orders", "data.set=orders");
      assertThat(sink.validate().get("cdf.project")).contains("The login needs datasetsAcl:READ");
    }
  }
}
