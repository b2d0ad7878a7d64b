package io.cdfconnect.sink.datapoints;

import static io.cdfconnect.sink.datapoints.EmulatedSink.BAD;
import static io.cdfconnect.sink.datapoints.EmulatedSink.T;
import static io.cdfconnect.sink.datapoints.EmulatedSink.json;
import static io.cdfconnect.sink.datapoints.EmulatedSink.point;
import static io.cdfconnect.sink.datapoints.EmulatedSink.reading;
import static io.cdfconnect.sink.datapoints.EmulatedSink.reasons;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.cdfconnect.emulator.datapoints.Datapoint;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The short cuts, for long arrays and for the later points of a series, change no meaning. */
class BarePointsTest {
  private static final int SIZE = 100;

  @RegisterExtension final EmulatedSink cdf = new EmulatedSink();

  @Test
  void everyPointArrivesAcrossSeveralRuns() {
    int size = 2 * Run.MAX_POINTS + 1;

    assertThat(write(batch("", size, i -> row(T + i, i + ".25")))).isEmpty();

    assertThat(stored()).isEqualTo(points(size, i -> point(i, i + 0.25)));
  }

  @Test
  void aNumericSeriesGetsTheNearestDoubleAndAStringSeriesEveryDigit() {
    List<String> values =
        List.of("1.50", "-7", "9007199254740993", "0.30000000000000004", "21.299999237060547");
    byte[] batch = batch("", SIZE, i -> row(T + i, values.get(i % 5)));
    cdf.createSeries("text", true);

    assertThat(write(batch)).isEmpty();
    assertThat(write(batch, "cdf.external.id", "text")).isEmpty();

    assertThat(stored()).isEqualTo(points(SIZE, i -> point(i, Double.valueOf(values.get(i % 5)))));
    assertThat(cdf.project.datapoints("text"))
        .isEqualTo(points(SIZE, i -> point(i, values.get(i % 5))));
  }

  @Test
  void theLastPointForATimeWinsWithinAndBetweenMessages() {
    byte[] twiceOver = batch("", SIZE, i -> row(T + i % 50, "" + i));
    byte[] overlapping = batch("", SIZE, i -> row(T + 49 + i, "-1"));

    assertThat(reasons(cdf.start().send(twiceOver, overlapping, json(reading("a", 148, "5")))))
        .isEmpty();

    assertThat(stored())
        .isEqualTo(points(149, i -> point(i, i < 49 ? 50.0 + i : i < 148 ? -1.0 : 5.0)));
  }

  @Test
  void aStatusOfTheBatchOrOfEachRowIsKept() {
    assertThat(write(batch("'status':'Bad',", SIZE, i -> row(T + i, "1")))).isEmpty();
    assertThat(write(batch("", SIZE, i -> row(T + SIZE + i, "1,'status':'Bad'")))).isEmpty();
    assertThat(write(batch("", SIZE, i -> row(T + 2 * SIZE + i, "1,'status':" + BAD)))).isEmpty();

    assertThat(stored()).isEqualTo(points(3 * SIZE, i -> point(i, 1.0, BAD)));
  }

  @Test
  void timesInOtherUnitsAreNotTakenForMillis() {
    assertThat(write(batch("", SIZE, i -> row(1000 * (T + i), "1")))).isEmpty();
    assertThat(write(batch("", SIZE, i -> row(T / 1000 + 1 + i, "2")))).isEmpty();

    assertThat(stored().subList(0, SIZE)).isEqualTo(points(SIZE, i -> point(i, 1.0)));
    assertThat(stored().subList(SIZE, 2 * SIZE))
        .isEqualTo(points(SIZE, i -> point(1000L + 1000L * i, 2.0)));
  }

  @Test
  void aConfiguredUnitAndTemplatesApply() {
    byte[] batch = batch("", SIZE, i -> row(T + 1000L * i, "1"));

    assertThat(write(batch, "cdf.timestamp.unit", "micros", "cdf.value", "${item.timestamp}"))
        .isEmpty();

    assertThat(stored())
        .isEqualTo(points(SIZE, i -> new Datapoint(T / 1000 + i, T + 1000.0 * i, 0)));
  }

  @Test
  void aTimeOutOfRangeReportsItsMessageAndSparesTheOtherPoints() {
    long year2100 = 4_102_444_800_000L;

    assertThat(write(batch("", SIZE + 1, i -> row(i < SIZE ? T + i : year2100, "1"))))
        .singleElement()
        .asString()
        .contains("datapoints[100]", "1900 to 2099");

    assertThat(stored()).isEqualTo(points(SIZE, i -> point(i, 1.0)));
  }

  @Test
  void aMissingSeriesReportsTheMessageOnce() {
    assertThat(write(batch("", 6000, i -> row(T + i, "1")), "cdf.create.missing", "false"))
        .singleElement()
        .asString()
        .contains("There is no time series");
  }

  @Test
  void aLaterPointOfASeriesIsCheckedAndReadLikeItsFirst() {
    List<String> reasons =
        cdf.write(
            reading("a", 0, "1"),
            reading("a", 1, "2.5"),
            reading("a", 2, "3,'status':'Bad'"),
            reading("a", 3, "NaN"),
            "{'externalId':'a','timestamp':%d,'value':5}".formatted(1000 * (T + 4)),
            "{'externalId':'a','timestamp':4102444800000,'value':6}",
            reading("a", 6, "1e101"));

    assertThat(reasons).extracting(reason -> reason.charAt(0)).containsExactly('5', '6');
    assertThat(stored())
        .containsExactly(
            point(0, 1.0),
            point(1, 2.5),
            point(2, 3.0, BAD),
            point(3, Double.NaN, BAD),
            point(4, 5.0));
  }

  @Test
  void aTemplateStillNamesAndFillsALaterPoint() {
    assertThat(
            cdf.write(
                List.of(reading("a1", 5, "1"), reading("a1", 6, "2")),
                "cdf.external.id",
                "a${item.value}"))
        .isEmpty();
    assertThat(
            cdf.write(
                List.of(reading("a", 0, "1"), reading("a", 1, "1")), "cdf.value", "${offset}"))
        .isEmpty();

    assertThat(cdf.project.datapoints("a2")).containsExactly(point(6, 2.0));
    assertThat(stored()).containsExactly(point(0, 0.0), point(1, 1.0));
  }

  @Test
  void aDebeziumDeleteOfALaterPointIsNotWritten() {
    String delete = "{'op':'d','before':" + reading("a", 0, "1") + ",'after':null}";

    assertThat(cdf.write(List.of(reading("a", 0, "1"), delete), "cdf.on.delete", "delete"))
        .isEmpty();

    assertThat(stored()).isEmpty();
  }

  private List<String> write(byte[] message, String... settings) {
    return reasons(cdf.start(settings).send((Object) message));
  }

  private List<Datapoint> stored() {
    return cdf.project.datapoints("a");
  }

  private static List<Datapoint> points(int size, IntFunction<Datapoint> point) {
    return IntStream.range(0, size).mapToObj(point).toList();
  }

  private static String row(long time, String value) {
    return "{'timestamp':" + time + ",'value':" + value + "}";
  }

  private static byte[] batch(String head, int size, IntFunction<String> row) {
    String rows = IntStream.range(0, size).mapToObj(row).collect(joining(","));
    return json("{'externalId':'a'," + head + "'datapoints':[" + rows + "]}").getBytes(UTF_8);
  }
}
