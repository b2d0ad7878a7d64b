package io.cdfconnect.sink.mapping.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.cdfconnect.sink.EmulatedSink;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.common.record.TimestampType;
import org.apache.kafka.connect.sink.SinkRecord;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Each named format, from a message's bytes to the points in an emulated project. */
class NamedFormatsTest {
  @RegisterExtension final EmulatedSink sink = EmulatedSink.datapoints();

  static Stream<FormatCase> cases() {
    return FormatCase.all();
  }

  /** The first case of each format that has a program of its own. */
  static Stream<FormatCase> firstCases() {
    return FormatCase.FORMATS.stream()
        .filter(format -> !format.equals("line-protocol"))
        .map(format -> cases().filter(c -> c.format().equals(format)).findFirst().orElseThrow());
  }

  @ParameterizedTest
  @MethodSource("cases")
  void aMessageGivesItsPointsOrItsReason(FormatCase given) {
    sink.set("cdf.input.format=" + given.format()).set(given.settings());

    List<String> reasons = sink.write(record(given.key(), given.timestamp(), given.message()));

    assertThat(reasons)
        .as("%s", given)
        .zipSatisfy(given.reasons(), (reason, words) -> assertThat(reason).contains(words));
    assertThat(StoredPoints.of(sink.project)).as("%s", given).isEqualTo(given.points());
    assertThat(sink.metric("skips")).as("%s", given).isEqualTo(given.isSkipped() ? 1 : 0);
    assertThat(sink.warnings()).as("%s", given).allMatch(text -> text.contains("bad message"));
  }

  @ParameterizedTest
  @MethodSource("firstCases")
  void aProgramCopiedIntoTheConfigGivesTheSamePoints(FormatCase given) {
    sink.set("cdf.jq=" + FormatCase.resource(given.format() + ".jq"));

    assertThat(sink.write(record(given.key(), given.timestamp(), given.message()))).isEmpty();
    assertThat(StoredPoints.of(sink.project)).isEqualTo(given.points());
  }

  /** Each reading is as short as its format allows, which makes the most work for each byte. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          kepware      | {'values':[%s]}                 | {'id':'a','v':1,'q':true,'t':%d}
          opcua-pubsub | [%s]                            | {'Timestamp':%d,'Payload':{'a':1}}
          telegraf     | {'metrics':[%s]}                | {'name':'m','fields':{'a':1},'timestamp':%d}
          senml        | [{'bn':'a','bt':1772625600},%s] | {'t':%2$d,'v':1}
          pi-web-api   | {'Name':'a','Items':[%s]}       | {'Timestamp':%d,'Value':1}
          """)
  void aLargeMessageStaysWithinTheBoundsOnPrograms(String format, String outer, String reading) {
    List<String> readings =
        IntStream.range(0, 20_000).mapToObj(i -> reading.formatted(EmulatedSink.T + i, i)).toList();
    sink.set("cdf.input.format=" + format);

    assertThat(sink.write(outer.formatted(String.join(",", readings)))).isEmpty();
    assertThat(StoredPoints.of(sink.project)).hasSameSizeAs(readings);
  }

  static SinkRecord record(String key, Long timestamp, String message) {
    byte[] bytes = message.getBytes(UTF_8);
    return new SinkRecord(
        "plant", 0, null, key, null, bytes, 0, timestamp, TimestampType.CREATE_TIME);
  }
}
