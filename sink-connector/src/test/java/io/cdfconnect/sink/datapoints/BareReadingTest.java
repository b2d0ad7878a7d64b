package io.cdfconnect.sink.datapoints;

import static io.cdfconnect.sink.datapoints.EmulatedSink.T;
import static io.cdfconnect.sink.datapoints.EmulatedSink.json;
import static io.cdfconnect.sink.datapoints.EmulatedSink.point;
import static io.cdfconnect.sink.datapoints.EmulatedSink.reasons;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.SchemaBuilder;
import org.apache.kafka.connect.sink.SinkRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Maps, as JsonConverter gives them, mean the same whether or not their gist is used. */
class BareReadingTest {
  @RegisterExtension final EmulatedSink cdf = new EmulatedSink();

  @Test
  void aLaterPointOfASeriesIsCheckedAndReadLikeItsFirst() {
    List<String> reasons =
        reasons(
            cdf.start()
                .send(
                    reading(T, 1L),
                    reading(T + 1, 2.5),
                    Map.of("externalId", "a", "timestamp", T + 2, "value", 3L, "status", "Bad"),
                    reading(T + 3, Double.NaN),
                    reading(1000 * (T + 4), 5L),
                    reading(4_102_444_800_000L, 6L),
                    reading(T + 6, 1e101),
                    Map.of("externalId", "", "timestamp", T + 7, "value", 8L),
                    reading(T + 8, 9L),
                    reading(T + 8, -9L)));

    assertThat(reasons).extracting(reason -> reason.charAt(0)).containsExactly('5', '6', '7');
    assertThat(cdf.project.datapoints("a"))
        .containsExactly(
            point(0, 1.0),
            point(1, 2.5),
            point(2, 3.0, EmulatedSink.BAD),
            point(3, Double.NaN, EmulatedSink.BAD),
            point(4, 5.0),
            point(8, -9.0));
  }

  @Test
  void aStringSeriesGetsEveryDigit() {
    cdf.createSeries("a", true);

    assertThat(reasons(cdf.start().send(reading(T, 1L), reading(T + 1, 9007199254740993L))))
        .isEmpty();

    assertThat(cdf.project.datapoints("a"))
        .containsExactly(point(0, "1"), point(1, "9007199254740993"));
  }

  @Test
  void aMessageThatIsRefusedLaterIsStillADeadLetter() {
    assertThat(
            reasons(cdf.start("cdf.create.missing", "false").send(reading(T, 1L), reading(T, 2L))))
        .hasSize(2)
        .allMatch(reason -> reason.contains("There is no time series"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "cdf.items | ${value.rows} | {'rows':[{'externalId':'a','timestamp':@0,'value':1}]}",
        "cdf.value.fields | flow | {'externalId':'a','timestamp':@0,'flow':1}"
      })
  void oneThatLacksTheConfiguredFieldIsBadThoughItsSeriesIsKnown(
      String key, String setting, String good) {
    assertThat(reasons(cdf.start(key, setting).send(json(good), reading(T + 1, 2L))))
        .singleElement()
        .asString()
        .startsWith("1: ");
    assertThat(cdf.project.datapoints("a")).containsExactly(point(0, 1.0));
  }

  @ParameterizedTest
  @ValueSource(strings = {"cdf.value", "cdf.external.id"})
  void aTemplateStillApplies(String key) {
    String template = key.equals("cdf.value") ? "${offset}" : "${item.value}";
    Object first = Map.of("externalId", "5", "timestamp", T, "value", 5L);
    Object second = Map.of("externalId", "5", "timestamp", T + 1, "value", 6L);

    assertThat(reasons(cdf.start(key, template).send(first, second))).isEmpty();

    assertThat(cdf.project.datapoints("5")).doesNotContain(point(1, 6.0)).isNotEmpty();
  }

  @Test
  void aValueWithASchemaHasNoGist() {
    Schema schema = SchemaBuilder.map(Schema.STRING_SCHEMA, Schema.INT64_SCHEMA).build();

    assertThat(BareReading.ofSchemaless(record(null))).isNotNull();
    assertThat(BareReading.ofSchemaless(record(schema))).isNull();
  }

  @Test
  void aGistCountsAtLeastTheBytesOfItsMessage() {
    String name = "圧".repeat(255);
    String message = json(EmulatedSink.reading(name, 0, "-1.2345678901234567E-100"));

    assertThat(BareReading.of(Map.of("externalId", name, "timestamp", T, "value", 1L)).valueBytes())
        .isBetween(message.length() + 2 * 255, message.length() + 3 * 255);
  }

  private static SinkRecord record(Schema schema) {
    return new SinkRecord("plant", 0, null, null, schema, reading(T, 1L), 0);
  }

  private static Object reading(long time, Object value) {
    return Map.of("externalId", "a", "timestamp", time, "value", value);
  }
}
