package io.cdfconnect.sink.datapoints;

import static org.assertj.core.api.Assertions.assertThat;

import io.cdfconnect.sink.EmulatedSink;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The source's messages as a ProtobufConverter hands them over, with 0 and "" for null. */
class ProtobufDefaultsTest {
  private static final String BAD = "{'code':2147483648,'symbol':'Bad'}";

  @RegisterExtension final EmulatedSink sink = EmulatedSink.datapoints();

  @ParameterizedTest
  @CsvSource({
    "true, 0.0, on, false, on",
    "true, 0.0, '', false, ''",
    "true, 0.0, off, true, off",
    "false, 0.0, NaN, true, NaN",
    "false, 0.0, -Infinity, true, -Infinity",
    "false, 0.0, '', false, 0.0",
    "false, 4.5, '', true, 4.5"
  })
  void theFieldThatTheSourceSetIsStoredInBothFormats(
      boolean isString, double value, String text, boolean bad, String stored) {
    String reading = reading(value, text, bad);

    assertThat(
            sink.write(
                message("point", isString, reading),
                message("batch", isString, "'datapoints':[{" + reading + "}]")))
        .isEmpty();

    for (String series : List.of("point", "batch")) {
      assertThat(sink.project.datapoints(series).get(0).value()).hasToString(stored);
    }
  }

  @Test
  void aBadPointThatMayHaveHadNoValueIsABadMessage() {
    assertThat(
            sink.write(
                message("a", false, reading(0, "", true)),
                message("b", true, reading(0, "", true))))
        .hasSize(2)
        .allSatisfy(reason -> assertThat(reason).contains("optional.for.nullables=true"));
  }

  @Test
  void aLabelBesideAZeroIsNotTheValue() {
    sink.write(
        "{'externalId':'a','timestamp':@0,'value':0,'stringValue':'off'}",
        message("b", false, reading(0, "off", false)));

    assertThat(sink.project.datapoints("a").get(0).value()).isEqualTo(0.0);
    assertThat(sink.project.datapoints("b").get(0).value()).isEqualTo(0.0);
  }

  @Test
  void aSeriesWithoutAnExternalIdIsNamedByTheKey() {
    assertThat(sink.writeKeyed("123", message("", false, reading(4.5, "", false)))).isEmpty();
    assertThat(sink.project.datapoints("123")).hasSize(1);
  }

  private static String reading(double value, String text, boolean bad) {
    return "'timestamp':@0,'value':%s,'stringValue':'%s','status':%s"
        .formatted(value, text, bad ? BAD : null);
  }

  private static String message(String series, boolean isString, String rest) {
    return "{'op':'upsert','id':123,'externalId':'%s','instanceId':null,'isString':%s,%s}"
        .formatted(series, isString, rest);
  }
}
