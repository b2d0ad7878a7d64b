package io.cdfconnect.sink.debezium;

import static io.cdfconnect.sink.EmulatedSink.tree;
import static io.cdfconnect.sink.debezium.ChangeEvents.timeColumn;
import static io.cdfconnect.sink.debezium.ChangeEvents.withSchema;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.sink.EmulatedSink;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The numbers in these messages are those that Debezium 3.7.1 sends for PostgreSQL 15. */
class ColumnTypesTest {
  @RegisterExtension
  final EmulatedSink sink = EmulatedSink.instances("cdf.view=plant:Row/v1", "cdf.external.id=a");

  @BeforeEach
  void model() {
    sink.model
        .container(
            "Row", "node", "text text", "count int64", "at timestamp", "day date", "flow float64")
        .view("Row", "v1", "Row");
  }

  @ParameterizedTest
  @CsvSource({
    "MicroDuration, 183600500000, PT51H0.5S",
    "MicroDuration, -3600000000, PT-1H",
    "NanoDuration, 1500000000, PT1.5S",
    "Time, 86400000, 24:00",
    "MicroTime, 86400000000, 24:00",
    "NanoTime, 86400000000000, 24:00",
    "MicroTime, 90000000000, PT25H",
    "MicroTime, -60000000, PT-1M",
    "Date, 2146033979, infinity",
    "Date, -2147472691, -infinity",
    "Timestamp, 9223372036825200000, infinity",
    "Timestamp, -9223372036832400000, -infinity",
    "MicroTimestamp, 9223372036854775807, infinity",
    "NanoTimestamp, -9223372036854775808, -infinity"
  })
  void aTextPropertyGetsWhatTheColumnSays(String type, long number, String text) {
    sink.write(withSchema("c", "{'text':" + number + "}", timeColumn("text", type)));

    assertThat(stored().path("text").asText()).isEqualTo(text);
  }

  @Test
  void anIntervalInANumericPropertyIsItsCount() {
    sink.write(withSchema("c", "{'count':1500000}", timeColumn("count", "MicroDuration")));

    assertThat(stored()).isEqualTo(tree("{'count':1500000}"));
  }

  @ParameterizedTest
  @CsvSource({
    "day, Date, 2146033979",
    "day, Date, -2147472691",
    "day, None, 2146033979",
    "at, Date, 2146033979",
    "at, Timestamp, 9223372036825200000",
    "at, MicroTimestamp, -9223372036854775808",
    "at, NanoTimestamp, 9223372036854775807",
    "at, None, 9223372036854775807",
    "at, ZonedTimestamp, \"-infinity\""
  })
  void anInfiniteTimeIsRefusedAsWhatItIs(String property, String type, String value) {
    String row = "{'%s':%s}".formatted(property, value);

    assertThat(sink.write(withSchema("c", row, timeColumn(property, type))))
        .singleElement()
        .asString()
        .contains("infinity", "NULL")
        .doesNotContain("cdf.timestamp");
  }

  @Test
  void aTypedDateOutsideCdfsYearsGetsNoAdviceAboutUnits() {
    assertThat(sink.write(withSchema("c", "{'day':-800000}", timeColumn("day", "Date"))))
        .singleElement()
        .asString()
        .contains("-0221-", "years 1 to 9999")
        .doesNotContain("cdf.timestamp");
  }

  @ParameterizedTest
  @ValueSource(strings = {"NaN", "NAN", "Infinity", "-Infinity"})
  void aNumberThatIsNotFiniteIsADeadLetter(String word) {
    assertThat(
            sink.write(
                withSchema("c", "{'flow':'" + word + "'}", "{'field':'flow','type':'double'}")))
        .singleElement()
        .asString()
        .containsIgnoringCase(word + "; expected a finite number");
  }

  @Test
  void nullInAColumnWithADefaultClearsTheProperty() {
    String column = "{'field':'flow','type':'double','optional':true,'default':5.0}";

    sink.write(withSchema("c", "{'flow':1.5,'text':'x'}", column));
    sink.write(withSchema("u", "{'flow':null,'text':'x'}", column));

    assertThat(stored()).isEqualTo(tree("{'text':'x'}"));
  }

  private JsonNode stored() {
    return sink.instancesOf("Row").get("a").get("properties");
  }
}
