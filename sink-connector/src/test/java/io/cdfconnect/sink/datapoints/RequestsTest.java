package io.cdfconnect.sink.datapoints;

import static io.cdfconnect.sink.EmulatedSink.T;
import static io.cdfconnect.sink.EmulatedSink.json;
import static io.cdfconnect.sink.EmulatedSink.reasons;
import static io.cdfconnect.sink.datapoints.Readings.point;
import static io.cdfconnect.sink.datapoints.Readings.reading;
import static org.assertj.core.api.Assertions.assertThat;

import io.cdfconnect.emulator.EmulatedProject;
import io.cdfconnect.emulator.control.EndpointStats;
import io.cdfconnect.emulator.control.Fault;
import io.cdfconnect.sink.EmulatedSink;
import io.cdfconnect.sink.SinkHarness;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What reaches CDF: limits, order, deletes and refusals. */
class RequestsTest {
  private static final String INSERTS = "/timeseries/data";
  private static final String[] DELETING = {"cdf.on.delete=delete"};

  @RegisterExtension final EmulatedSink cdf = EmulatedSink.datapoints();
  private final EmulatedProject project = cdf.project;

  @Test
  void aMessageOfMorePointsThanARequestTakesIsSpreadOverFullOnes() {
    cdf.createSeries("a", false);

    assertThat(reasons(cdf.start().send(batch(120_000, 1.5)))).isEmpty();

    assertThat(project.count("datapoints")).isEqualTo(120_000);
    assertThat(project.stats(INSERTS).maxItems()).isEqualTo(100_000);
    assertThat(project.stats(INSERTS).calls()).isEqualTo(2);
  }

  @Test
  void longTextsStayWithinTheLimitOnBytes() {
    cdf.createSeries("a", true);

    assertThat(reasons(cdf.start("cdf.compression=none").send(batch(11_000, "温".repeat(341)))))
        .isEmpty();

    EndpointStats inserts = project.stats(INSERTS);
    assertThat(project.count("datapoints")).isEqualTo(11_000);
    assertThat(inserts.calls()).isEqualTo(inserts.successes());
    assertThat(inserts.maxBytes()).isLessThanOrEqualTo(10_000_000);
  }

  @Test
  void writesAndDeletesEndAsIfAppliedOneByOneThroughFaults() {
    project.faults().seed(1).add(Fault.status(503).on("/timeseries/data").times(2));
    Random random = new Random(7);
    List<TreeMap<Integer, Double>> expected = List.of(new TreeMap<>(), new TreeMap<>());
    List<String> messages = new ArrayList<>();
    for (int i = 0; i < 300; i++) {
      int series = random.nextInt(2);
      int time = random.nextInt(40);
      if (random.nextInt(25) == 0) {
        expected.get(series).subMap(time, time + 5).clear();
        messages.add(
            "{'op':'delete','externalId':'s%d','timestamp':%d,'exclusiveEnd':%d}"
                .formatted(series, T + time, T + time + 5));
      } else {
        expected.get(series).put(time, (double) i);
        messages.add(reading("s" + series, time, "" + i));
      }
    }

    assertThat(cdf.write(messages, DELETING)).isEmpty();

    for (int series = 0; series < 2; series++) {
      assertThat(project.datapoints("s" + series))
          .isEqualTo(
              expected.get(series).entrySet().stream()
                  .map(entry -> point(entry.getKey(), entry.getValue()))
                  .toList());
    }
  }

  @Test
  void aBadValueDoesNotHideTheGoodOneThatItWouldOverwrite() {
    cdf.createSeries("a", false);

    assertThat(cdf.write(reading("a", 1, "1"), reading("a", 1, "'open'"))).hasSize(1);

    assertThat(project.datapoints("a")).containsExactly(point(1, 1.0));
  }

  @Test
  void pointsAreDeletedOnlyWhenAskedForAndNeverByATombstone() {
    cdf.write(reading("a", 1, "1"), reading("a", 2, "2"), reading("a", 3, "3"));
    String rangeDelete = "{'op':'delete','externalId':'a','timestamp':@1}";
    String rowDelete = "{'op':'d','before':" + reading("a", 2, "null") + ",'source':{}}";

    assertThat(cdf.write(rangeDelete, rowDelete)).isEmpty();
    assertThat(reasons(cdf.start(DELETING).sendKeyed("a", null))).isEmpty();
    assertThat(project.datapoints("a")).hasSize(3);

    String ofUnknownSeries = rangeDelete.replace("'a'", "'b'");
    assertThat(cdf.write(List.of(ofUnknownSeries, rangeDelete, rowDelete), DELETING)).isEmpty();
    assertThat(project.datapoints("a")).containsExactly(point(3, 3.0));
  }

  @Test
  void opIsOrdinaryDataBesideAForeignField() {
    cdf.write(
        List.of("{'op':'delete','by':'me','externalId':'a','timestamp':@1,'value':1}"), DELETING);

    assertThat(project.datapoints("a")).containsExactly(point(1, 1.0));
  }

  @Test
  void statusesThatCdfLacksCostOnlyTheirOwnPoints() {
    String head = "{'externalId':'a','value':1,'timestamp':";

    List<String> reasons =
        cdf.write(
            head + "@1,'status':'GoodClamped'}",
            head + "@2,'status':'BadHair'}",
            "[" + head + "@3,'status':192}," + head + "@4}]",
            head + "@5,'status':'running'}");

    assertThat(project.datapoints("a")).containsExactly(point(1, 1.0, 0x30_0000), point(4, 1.0));
    assertThat(reasons).hasSize(3).allMatch(reason -> reason.contains("cdf.status"));
    assertThat(reasons.get(0)).contains("BadHair");
    assertThat(reasons.get(1)).contains("192");
  }

  @Test
  void aStatusThatEveryMessageHasWrongIsNotSearchedForInEach() {
    cdf.createSeries("a", false);

    List<String> reasons =
        cdf.write(
            IntStream.range(0, 200).mapToObj(i -> reading("a", i, "1,'status':192")).toList());

    assertThat(reasons).hasSize(200);
    assertThat(project.stats(INSERTS).calls()).isLessThan(5);
  }

  @Test
  void aPointThatCdfRefusesWithoutNamingItIsFoundInsideItsMessage() {
    cdf.createSeries("a", true);
    project.faults().add(Fault.refuse("poison").on(INSERTS));
    List<String> points =
        IntStream.range(0, 16)
            .mapToObj(i -> reading("a", i, i == 9 ? "'poison'" : "'ok'"))
            .toList();

    assertThat(cdf.write(points.toString())).hasSize(1);

    assertThat(project.datapoints("a")).hasSize(15);
  }

  @Test
  void aRefusalOfEverythingFailsTheTaskAndCondemnsNoMessage() {
    project.faults().add(Fault.status(400).message("Failed with status code 400").on(INSERTS));
    SinkHarness sink = cdf.start();
    Object[] messages =
        IntStream.range(0, 50)
            .mapToObj(i -> json(reading("a", i, "1,'status':'GoodClamped'")))
            .toArray();

    assertThat(sink.failureAfter(() -> sink.send(messages))).hasStackTraceContaining("HTTP 400");
    assertThat(sink.deadLetters()).isEmpty();
  }

  private static Map<String, Object> batch(int points, Object value) {
    return Map.of(
        "externalId",
        "a",
        "datapoints",
        IntStream.range(0, points)
            .mapToObj(i -> Map.of("timestamp", T + i, "value", value))
            .toList());
  }
}
