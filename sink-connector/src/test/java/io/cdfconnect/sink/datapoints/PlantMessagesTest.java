package io.cdfconnect.sink.datapoints;

import static io.cdfconnect.sink.EmulatedSink.T;
import static io.cdfconnect.sink.EmulatedSink.json;
import static io.cdfconnect.sink.datapoints.Readings.BAD;
import static io.cdfconnect.sink.datapoints.Readings.point;
import static io.cdfconnect.sink.datapoints.Readings.reading;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.cdfconnect.emulator.EmulatedProject;
import io.cdfconnect.sink.EmulatedSink;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.kafka.common.record.TimestampType;
import org.apache.kafka.connect.sink.SinkRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Messages that could be stored wrongly with no sign. */
class PlantMessagesTest {
  private static final long UNCERTAIN = 0x4000_0000L;

  @RegisterExtension final EmulatedSink cdf = EmulatedSink.datapoints();
  private final EmulatedProject project = cdf.project;
  private long offset;

  @Test
  void opcDaQualitiesNeedTheirScheme() {
    String[] messages = {
      reading("a", 1, "1,'status':192"),
      reading("a", 2, "2,'status':64"),
      reading("a", 3, "3,'status':0")
    };

    assertThat(cdf.write(messages[0], messages[1]))
        .hasSize(2)
        .allMatch(reason -> reason.contains("cdf.status.scheme"));
    assertThat(cdf.set("cdf.status.scheme=opcda").write(messages)).isEmpty();
    assertThat(project.datapoints("a"))
        .containsExactly(point(1, 1.0), point(2, 2.0, UNCERTAIN), point(3, 3.0, BAD));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'r':[{'v':{'n':0},'q':false}]}",
        "{'r':[{'v':{'n':0},'Quality':0}]}",
        "{'r':[{'v':{'n':0,'StatusCode':2147483648}}]}",
        "{'success':false,'r':[{'v':{'n':0}}]}"
      })
  void qualityThatNothingReadsGivesOneWarning(String message) {
    cdf.set(
        "cdf.items=${value.r}",
        "cdf.external.id=a.${offset}",
        "cdf.value=${item.v.n}",
        "cdf.timestamp=${timestamp}");

    assertThat(cdf.write(record(null, json(message)), record(null, json(message)))).isEmpty();
    assertThat(cdf.warnings()).singleElement().asString().contains("quality", "cdf.status");
  }

  @Test
  void aFieldThatIsReadOrDismissedGivesNoWarning() {
    cdf.write(List.of("{'externalId':'a','timestamp':@1,'q':7}"), "cdf.value=${item.q}");
    cdf.write(List.of(reading("a", 2, "1,'q':7")), "cdf.status=none");

    assertThat(project.datapoints("a")).hasSize(2);
    assertThat(cdf.warnings()).isEmpty();
  }

  @Test
  void aTemplateThatMatchesNoneOfTheFirstThousandItemsGivesOneWarning() {
    cdf.set("cdf.status=${item.qualty}");
    String[] messages =
        IntStream.range(0, 999)
            .mapToObj(i -> reading("a", i, "1,'quality':'Bad'"))
            .toArray(String[]::new);

    cdf.write(messages);
    assertThat(cdf.warnings()).isEmpty();
    cdf.write(messages);
    assertThat(cdf.warnings())
        .singleElement()
        .asString()
        .contains("cdf.status=${item.qualty}", "quality");
  }

  @Test
  void aWordForNoValueIsABadPointAndDoesNotMakeAStringSeries() {
    cdf.set("cdf.null.values=unavailable,N/A,-9999");

    cdf.write(reading("a", 1, "'unavailable'"));
    cdf.write(
        reading("a", 2, "'12.5'"),
        reading("a", 3, "' n/a ','status':'Good'"),
        reading("a", 4, "-9999.0"));
    cdf.write(reading("s", 1, "'N/A'"), reading("s", 2, "'on'"));

    assertThat(project.datapoints("a"))
        .containsExactly(
            point(1, null, BAD), point(2, 12.5), point(3, null, BAD), point(4, null, BAD));
    assertThat(project.datapoints("s")).containsExactly(point(1, null, BAD), point(2, "on"));
  }

  @Test
  void parallelValuesNeedJqAndOtherwiseAreCountedAsCollisions() {
    String message = "{'tag':'vib','start':@0,'step':10,'values':[1.5,2.5,3.5]}";

    cdf.write(
        List.of(message),
        "cdf.items=${value.values}",
        "cdf.external.id=t.${value.tag}",
        "cdf.timestamp=${value.start}");
    assertThat(cdf.metric("timestamp-collisions")).isEqualTo(2);
    assertThat(cdf.warnings()).singleElement().asString().contains("t.vib", "same message");

    cdf.write(
        List.of(message),
        "cdf.jq=. as $m | .values | keys[] | {externalId: $m.tag, timestamp: ($m.start + . * $m.step), value: $m.values[.]}");
    assertThat(project.datapoints("vib"))
        .containsExactly(point(0, 1.5), point(10, 2.5), point(20, 3.5));
    assertThat(cdf.metric("timestamp-collisions")).isZero();
  }

  @Test
  void aMessageThatJqGivesNothingForIsASkip() {
    cdf.set(
        "cdf.jq=.device as $d | .uplink.decoded // empty | to_entries[] | {externalId: \"\\($d).\\(.key)\", timestamp: $timestamp, value}");

    assertThat(
            cdf.write(
                record(
                    null, json("{'device':'d','uplink':{'decoded':{'temp':21.5,'battery':3.6}}}")),
                record(null, json("{'device':'d','join':{}}"))))
        .isEmpty();
    assertThat(project.datapoints("d.temp")).containsExactly(point(0, 21.5));
    assertThat(project.datapoints("d.battery")).containsExactly(point(0, 3.6));
    assertThat(cdf.metric("skips")).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "modbus,host=gw1 flow=118.5,rpm=1450i 1772625600000000000 | line-protocol",
        "FT1,2026-03-04T12:00:00Z,21.5 | csv"
      })
  void aLineOfAnotherFormatNeverMakesAStringSeries(String line, String format) {
    String cure = "cdf.input.format=" + format;

    assertThat(cdf.write(record(null, line))).singleElement().asString().contains(cure);
    cdf.set("cdf.timestamp=${timestamp}");
    assertThat(cdf.write(record("a", line))).singleElement().asString().contains(cure);
    assertThat(project.count("timeseries")).isZero();

    cdf.createSeries("log", true);
    assertThat(cdf.write(record("log", line))).isEmpty();
    assertThat(project.datapoints("log")).containsExactly(point(0, line));
  }

  @Test
  void csvWithDecimalCommasIsReadOnceTheKeySaysSo() {
    String csv =
        "externalId;timestamp;value\r\na;2026-03-04T12:00:00Z;1.234,5\r\nb;2026-03-04T12:00:00Z;";

    assertThat(cdf.write(List.of(csv), "cdf.input.format=csv"))
        .singleElement()
        .asString()
        .contains("cdf.decimal.separator");
    assertThat(cdf.write(List.of(csv), "cdf.input.format=csv", "cdf.decimal.separator=,"))
        .isEmpty();
    assertThat(project.datapoints("a")).containsExactly(point(0, 1234.5));
    assertThat(project.datapoints("b")).containsExactly(point(0, null, BAD));
  }

  @Test
  void bytesInASchemaWrapperAreTheValueThatTheySpell() {
    cdf.set("cdf.timestamp=${timestamp}")
        .write(record("a", json("{'schema':{'type':'bytes'},'payload':'MjEuNQ=='}")));

    assertThat(project.datapoints("a")).containsExactly(point(0, 21.5));
  }

  @Test
  void aKeyInQuotesKeepsThemAndGivesOneWarning() {
    cdf.set("cdf.timestamp=${timestamp}")
        .write(record("\"plant/t1\"", "1"), record("\"plant/t2\"", "2"));

    assertThat(project.datapoints("\"plant/t1\"")).containsExactly(point(0, 1.0));
    assertThat(cdf.warnings()).singleElement().asString().contains("key.converter");
  }

  @Test
  void aHeaderOrKeyThatIsNotTextNamesNoSeries() {
    SinkRecord replaced = record(null, "1");
    SinkRecord binary = record(null, "1");
    replaced.headers().addString("device", "a\uFFFDb");
    binary.headers().addBytes("device", new byte[] {1, 2});

    cdf.set("cdf.timestamp=${timestamp}", "cdf.external.id=${header.device}.temp");
    assertThat(cdf.write(replaced, binary))
        .hasSize(2)
        .allMatch(reason -> reason.contains("Header \"device\""));
    cdf.set("cdf.external.id=");
    assertThat(cdf.write(record("a\uFFFDb", "1")))
        .singleElement()
        .asString()
        .contains("key.converter");
    assertThat(project.count("timeseries")).isZero();
  }

  private SinkRecord record(Object key, String value) {
    return new SinkRecord(
        "plant", 0, null, key, null, value.getBytes(UTF_8), offset++, T, TimestampType.CREATE_TIME);
  }
}
