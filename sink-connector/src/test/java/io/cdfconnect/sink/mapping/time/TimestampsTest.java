package io.cdfconnect.sink.mapping.time;

import static io.cdfconnect.sink.mapping.Messages.ORIGIN;
import static io.cdfconnect.sink.mapping.Messages.config;
import static io.cdfconnect.sink.mapping.Messages.item;
import static io.cdfconnect.sink.mapping.Messages.record;
import static io.cdfconnect.sink.mapping.input.Nodes.node;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cdfconnect.sink.mapping.input.Item;
import io.cdfconnect.sink.mapping.template.Template;
import io.cdfconnect.sink.spi.BadMessageException;
import java.time.Instant;
import java.time.LocalDate;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.connect.sink.SinkRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TimestampsTest {
  private static final long NOON = Instant.parse("2026-03-04T12:00:00Z").toEpochMilli();
  private static final Item ITEM = item(record(1));
  private static final String PATTERN = "cdf.timestamp.pattern";
  private static final String UNIT = "cdf.timestamp.unit";
  private static final String ZONE = "cdf.timestamp.zone";

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2026-03-04T12:00:00Z",
        "2026-03-04t12:00:00.000z",
        "2026-03-04T12:00Z",
        " 2026-03-04 12:00:00 ",
        "2026-03-04 12:00:00,000999999999",
        "2026-03-04T13:00:00+01:00",
        "2026-03-04 06:30:00-0530",
        "2026-03-04 13:00:00+01",
        "2026-03-04 12:00:00 UTC",
        "2026-03-04 12:00:00 +0000 UTC",
        "2026-03-04T13:00:00+01:00[Europe/Oslo]",
        "2026/3/4 12:00:00",
        "20260304T120000Z",
        "Wed, 04 Mar 2026 12:00:00 GMT",
        "4 Mar 2026 12:00:00",
        "04-MAR-2026 12:00",
        "1772625600",
        "1772625600.0009",
        "1.7726256e12",
        "1772625600000999",
        "1772625600000999999"
      })
  void everyUsualSpellingGivesTheSameMillisecond(String text) {
    assertThat(millis(text)).isEqualTo(NOON);
  }

  @Test
  void theSizeOfANumberGivesItsUnitAndFractionsAreKept() {
    assertThat(millis(1_000_000_000)).isEqualTo(1_000_000_000_000L);
    assertThat(millis(4_102_444_799.5)).isEqualTo(4_102_444_799_500L);
    assertThat(millis(1772625600.123)).isEqualTo(NOON + 123);
    assertThat(millis(100_000_000_000L)).isEqualTo(100_000_000_000L);
    assertThat(millis(100_000_000_000_000L)).isEqualTo(100_000_000_000L);
    assertThat(millis(100_000_000_000_000_000L)).isEqualTo(100_000_000_000L);
  }

  @ParameterizedTest
  @ValueSource(longs = {0, -5, 999_999_999, 4_102_444_800L, 99_999_999_999L, 20260304})
  void aNumberOfAnyOtherSizeNeedsTheUnit(long number) {
    assertThatThrownBy(() -> millis(number)).hasMessageContainingAll("" + number, UNIT);
    assertThat(millis(number, UNIT, "millis")).isEqualTo(number);
  }

  @Test
  void timesBefore1970AreFlooredNotCutTowardsZero() {
    assertThat(millis(-1, UNIT, "micros")).isEqualTo(-1);
    assertThat(millis(-0.0005, UNIT, "seconds")).isEqualTo(-1);
  }

  @Test
  void aSourcesHeaderSaysMillis() {
    SinkRecord record = record(1);
    record.headers().addString("cdf.format", "datapoints/1");

    assertThat(new Timestamps(config()).millis(node(1_500_000_000), item(record), ORIGIN))
        .isEqualTo(1_500_000_000);
  }

  @Test
  void kafkasTimestampIsMillisWhateverTheUnit() {
    Item item = item(record(1).newRecord("plant", 2, null, null, null, 1, 5L));
    Object kafkas = Template.compile("key", "${timestamp}").find(item);

    assertThat(millis(kafkas)).isEqualTo(5);
    assertThat(millis(kafkas, UNIT, "seconds")).isEqualTo(5);
  }

  @Test
  void theZoneAppliesOnlyToTextWithoutAnOffset() {
    assertThat(millis("2026-03-04 13:00", ZONE, "Europe/Oslo")).isEqualTo(NOON);
    assertThat(millis("2026-03-04 12:00Z", ZONE, "Europe/Oslo")).isEqualTo(NOON);
    assertThat(millis("2026-03-05", ZONE, "+12:00")).isEqualTo(NOON);
  }

  @ParameterizedTest
  @CsvSource({"2026-03-29 02:30, skip that time", "2026-10-25 02:30, show that time twice"})
  void aLocalTimeAtAChangeOfClocksIsNotGuessed(String text, String cause) {
    assertThatThrownBy(() -> millis(text, ZONE, "Europe/Oslo"))
        .hasMessageContainingAll(cause, ZONE);
  }

  @Test
  void dayOrMonthFirstNeedsThePattern() {
    assertThatThrownBy(() -> millis("03/04/2026"))
        .hasMessageContainingAll("03/04/2026", "the day or the month", PATTERN);
    assertThat(millis("03/04/2026 12:00", PATTERN, "MM/dd/yyyy HH:mm")).isEqualTo(NOON);
    assertThat(millis("04-MAR-26 01:00 pm +01", PATTERN, "dd-MMM-yy hh:mm a X")).isEqualTo(NOON);
    assertThat(millis(20260304120000L, PATTERN, "yyyyMMddHHmmss")).isEqualTo(NOON);
    assertThat(millis("2026-03-04T12:00Z", PATTERN, "dd/MM/yyyy")).isEqualTo(NOON);
  }

  @ParameterizedTest
  @ValueSource(strings = {"YYYY-MM-dd", "yyyy-mm-dd", "yyyy-MM-dd hh:mm", "HH:mm", "{"})
  void aPatternThatWouldMisreadIsRefusedAtTheStart(String pattern) {
    assertThatThrownBy(() -> config(PATTERN, pattern)).isInstanceOf(ConfigException.class);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "soon",
        "",
        "2026-02-30",
        "2026-03-04T25:00",
        "2026-03-04T12:00+25:00",
        "2026-03-04 12:00 CET",
        "NaN",
        "1e999999999",
        "99999999999999999999"
      })
  void textThatIsNoTimeIsRefusedWithAKeyToSet(String text) {
    assertThatThrownBy(() -> millis(text))
        .isInstanceOf(BadMessageException.class)
        .hasMessageContainingAll('"' + text + '"', "expected", "cdf.timestamp.");
  }

  @Test
  void aDateLosesNoTimeOfDay() {
    Timestamps timestamps = new Timestamps(config());

    assertThat(timestamps.date(node("2026-03-04T00:00:00+01:00"), ITEM, ORIGIN))
        .isEqualTo(timestamps.date(node("2026-03-04"), ITEM, ORIGIN))
        .isEqualTo(LocalDate.of(2026, 3, 4));
    assertThatThrownBy(() -> timestamps.date(node(NOON), ITEM, ORIGIN))
        .hasMessageContaining("time of day");
    assertThatThrownBy(() -> timestamps.date(node(20516), ITEM, ORIGIN))
        .hasMessageContaining("count of days");
  }

  private static long millis(Object value, String... settings) {
    return new Timestamps(config(settings)).millis(node(value), ITEM, ORIGIN);
  }
}
