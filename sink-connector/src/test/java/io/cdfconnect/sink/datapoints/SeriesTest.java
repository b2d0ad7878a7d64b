package io.cdfconnect.sink.datapoints;

import static io.cdfconnect.sink.EmulatedSink.json;
import static io.cdfconnect.sink.EmulatedSink.reasons;
import static io.cdfconnect.sink.datapoints.Readings.point;
import static io.cdfconnect.sink.datapoints.Readings.reading;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.emulator.EmulatedProject;
import io.cdfconnect.emulator.control.Fault;
import io.cdfconnect.sink.EmulatedSink;
import io.cdfconnect.sink.SinkHarness;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** How series are found, typed and created. */
class SeriesTest {
  private static final String INSERTS = "/timeseries/data";

  @RegisterExtension final EmulatedSink cdf = EmulatedSink.datapoints();
  private final EmulatedProject project = cdf.project;

  @Test
  void numbersForExistingSeriesCostOneRequestAndNoLookup() {
    cdf.createSeries("a", false);

    cdf.write("[" + reading("a", 1, "1") + "," + reading("a", 2, "'2'") + "]");

    assertThat(project.datapoints("a")).containsExactly(point(1, 1.0), point(2, 2.0));
    assertThat(project.stats(INSERTS).calls()).isEqualTo(1);
    assertThat(project.stats("/timeseries/byids").calls()).isZero();
  }

  @Test
  void aMissingSeriesIsCreatedInTheDataSetWithTheTypeOfItsFirstValue() {
    long dataSet =
        project
            .post("/datasets", json("{'items':[{'externalId':'ds'}]}"))
            .at("/items/0/id")
            .asLong();

    List<String> reasons =
        cdf.write(
            List.of(
                reading("number", 1, "'7'"),
                reading("number", 2, "'open'"),
                reading("text", 1, "'open'"),
                reading("text", 2, "7"),
                "{'externalId':'told','isString':true,'timestamp':@1,'value':1.50}"),
            "cdf.data.set=ds");

    assertThat(reasons).singleElement().asString().startsWith("1: ");
    assertThat(project.datapoints("number")).containsExactly(point(1, 7.0));
    assertThat(project.datapoints("text")).containsExactly(point(1, "open"), point(2, "7"));
    assertThat(project.datapoints("told")).containsExactly(point(1, "1.50"));
    assertThat(series("text").path("dataSetId").asLong()).isEqualTo(dataSet);
  }

  @Test
  void theConfiguredTypeIsForNewSeriesOnly() {
    cdf.createSeries("old", false);

    cdf.write(List.of(reading("old", 1, "7"), reading("new", 1, "'1,5'")), "cdf.value.type=string");

    assertThat(project.datapoints("old")).containsExactly(point(1, 7.0));
    assertThat(project.datapoints("new")).containsExactly(point(1, "1,5"));
  }

  @Test
  void withCreationOffOnlyTheUnknownSeriesMessagesAreReported() {
    cdf.createSeries("a", false);

    List<String> reasons =
        cdf.write(
            List.of(reading("a", 1, "1"), reading("b", 1, "1"), reading("b", 2, "2")),
            "cdf.create.missing=false");

    assertThat(reasons)
        .hasSize(2)
        .allMatch(r -> r.contains("\"b\"") && r.contains("create.missing"));
    assertThat(project.datapoints("a")).containsExactly(point(1, 1.0));
    assertThat(project.count("timeseries")).isEqualTo(1);
  }

  @Test
  void aNumericIdAddressesASeriesButCannotCreateOne() {
    cdf.createSeries("a", true);
    long id = series("a").path("id").asLong();

    List<String> reasons =
        cdf.write(
            List.of(
                "{'id':'" + id + "','timestamp':@1,'value':1}",
                "{'id':3,'timestamp':@1,'value':1}"),
            "cdf.id=${item.id}");

    assertThat(project.datapoints("a")).containsExactly(point(1, "1"));
    assertThat(reasons).singleElement().asString().contains("with id 3", "cdf.id");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void oneTextAmongAThousandNumbersIsTheOnlyDeadLetter(boolean mayRead) {
    allowReading(mayRead);
    IntStream.range(0, 10).forEach(i -> cdf.createSeries("s" + i, false));

    List<String> reasons =
        cdf.write(
            IntStream.range(0, 1000)
                .mapToObj(i -> reading("s" + i % 10, i, i == 3 ? "'open'" : "" + i))
                .toList());

    assertThat(reasons)
        .singleElement()
        .asString()
        .startsWith("3: ")
        .contains("\"value\"", "\"open\"", "\"s3\" is numeric");
    assertThat(project.count("datapoints")).isEqualTo(999);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void anExistingSeriesTypeRules(boolean mayRead) {
    allowReading(mayRead);
    IntStream.range(0, 8).forEach(i -> cdf.createSeries("s" + i, i % 2 == 0));

    List<String> reasons =
        cdf.write(
            IntStream.range(0, 8)
                .mapToObj(i -> reading("s" + i, 1, i < 4 ? "7" : "'on'"))
                .toList());

    assertThat(reasons).extracting(reason -> reason.charAt(0)).containsExactly('5', '7');
    assertThat(project.datapoints("s0")).containsExactly(point(1, "7"));
    assertThat(project.datapoints("s1")).containsExactly(point(1, 7.0));
    assertThat(project.datapoints("s4")).containsExactly(point(1, "on"));
    assertThat(project.count("datapoints")).isEqualTo(6);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void manyNewSeriesTakeFewRequestsThoughCdfNamesFewAtATime(boolean mayRead) {
    allowReading(mayRead);
    project.behaviour().missingListed(10);
    cdf.createSeries("s1200", true);
    List<String> readings =
        IntStream.range(0, 1500).mapToObj(i -> reading("s" + i, 1, "1")).toList();

    assertThat(cdf.write(readings.toString())).isEmpty();

    assertThat(project.count("datapoints")).isEqualTo(1500);
    assertThat(project.datapoints("s1200")).containsExactly(point(1, "1"));
    assertThat(project.stats(INSERTS).calls()).isLessThan(30);
  }

  @Test
  void aLostReplyToACreateDoesNoHarm() {
    project.faults().add(Fault.lostReply().on("/timeseries").times(1));

    assertThat(cdf.write(reading("a", 1, "'on'"))).isEmpty();

    assertThat(project.datapoints("a")).containsExactly(point(1, "on"));
  }

  @Test
  void aSeriesMadeAnewWithTheOtherTypeIsNoticed() {
    SinkHarness sink = cdf.start("cdf.value.type=string");
    sink.send(json(reading("a", 1, "1"))).drain();
    project.post("/timeseries/delete", json("{'items':[{'externalId':'a'}]}"));
    cdf.createSeries("a", false);

    assertThat(reasons(sink.send(json(reading("a", 2, "2"))))).isEmpty();

    assertThat(project.datapoints("a")).containsExactly(point(2, 2.0));
  }

  @Test
  void aLoginThatMayNotWriteFailsTheTaskAndCondemnsNoMessage() {
    project.login().deny("timeSeriesAcl:WRITE");
    SinkHarness sink = cdf.start();

    assertThat(sink.failureAfter(() -> sink.send(json(reading("a", 1, "1")))))
        .hasStackTraceContaining("timeSeriesAcl:WRITE");
    assertThat(sink.deadLetters()).isEmpty();
  }

  private void allowReading(boolean mayRead) {
    if (!mayRead) {
      project.login().grantOnly("timeSeriesAcl:WRITE");
    }
  }

  private JsonNode series(String externalId) {
    return project
        .post("/timeseries/byids", json("{'items':[{'externalId':'" + externalId + "'}]}"))
        .at("/items/0");
  }
}
