package io.cdfconnect.sink.mapping.time;

import static io.cdfconnect.sink.mapping.Messages.ORIGIN;
import static io.cdfconnect.sink.mapping.Messages.config;
import static io.cdfconnect.sink.mapping.Messages.item;
import static io.cdfconnect.sink.mapping.Messages.record;
import static io.cdfconnect.sink.mapping.input.Nodes.node;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cdfconnect.sink.mapping.convert.Convert;
import io.cdfconnect.sink.spi.BadMessageException;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OtherTimeFormsTest {
  private static final Instant NOON = Instant.parse("2026-03-04T12:00:00Z");
  private static final String PATTERN = "cdf.timestamp.pattern";
  private static final String UNIT = "cdf.timestamp.unit";
  private static final String ZONE = "cdf.timestamp.zone";

  @ParameterizedTest
  @CsvSource({
    "filetime, 134170992000000000, 0",
    "filetime, 134170992001239999, 123",
    "ticks, 639082224000000000, 0",
    "ole, 46085.5, 0",
    "ole, 46085.500011574, 1000",
    "auto, /Date(1772625600000)/, 0",
    "auto, /Date(1772625600000+0100)/, 0",
    "seconds, \\/Date(1772625600007-0500)\\/, 7"
  })
  void otherEpochsAreRead(String unit, String value, long millisAfterNoon) {
    assertThat(read(value, UNIT, unit).toEpochMilli())
        .isEqualTo(NOON.toEpochMilli() + millisAfterNoon);
  }

  @Test
  void spreadsheetDaysAndTicksAreWallClockTimesAndAFiletimeIsNot() {
    assertThat(
            read("46085,541666667", UNIT, "ole", ZONE, "Europe/Oslo", "cdf.decimal.separator", ","))
        .isEqualTo(NOON);
    assertThat(read(639082260000000000L, UNIT, "ticks", ZONE, "Europe/Oslo")).isEqualTo(NOON);
    assertThat(read(134170992000000000L, UNIT, "filetime", ZONE, "Europe/Oslo")).isEqualTo(NOON);
    assertThatThrownBy(() -> read(0.5, UNIT, "ole")).isInstanceOf(BadMessageException.class);
  }

  @ParameterizedTest
  @CsvSource({
    "134170992000000000, cdf.timestamp.unit=filetime",
    "639082224000000000, cdf.timestamp.unit=ticks",
    "46085.5, cdf.timestamp.unit=ole",
    "20260304, cdf.timestamp.pattern=yyyyMMdd",
    "2026030412, cdf.timestamp.pattern=yyyyMMddHH",
    "202603041200, cdf.timestamp.pattern=yyyyMMddHHmm",
    "260304120000, cdf.timestamp.pattern=yyMMddHHmmss",
    "20260304120000, cdf.timestamp.pattern=yyyyMMddHHmmss",
    "20260304120000000, cdf.timestamp.pattern=yyyyMMddHHmmssSSS"
  })
  void aNumberThatIsLikelierInAnotherFormIsRefusedWithTheSettingThatReadsIt(
      String number, String setting) {
    for (Object value : List.of(number, Convert.parsed(node(number), ORIGIN))) {
      assertThatThrownBy(() -> read(value)).hasMessageContaining(setting + " ");
      assertThat(read(value, setting.split("=", 2))).isBetween(NOON.minusSeconds(43_200), NOON);
    }
  }

  @Test
  void anOldOrFarTimeThatHasNoOtherFormIsStillRead() {
    assertThat(read(631152000000L)).isEqualTo("1990-01-01T00:00:00Z");
    assertThat(read(2524608000L)).isEqualTo("2050-01-01T00:00:00Z");
    assertThat(read(202603041200L, UNIT, "millis")).isEqualTo(Instant.ofEpochMilli(202603041200L));
  }

  @ParameterizedTest
  @CsvSource({
    "2026-07-04 12:00 BST, Europe/London, 2026-07-04T11:00:00Z",
    "2026-01-04 12:00 BST, Europe/London, 2026-01-04T11:00:00Z",
    "2026-07-04 12:00 GMT, Europe/London, 2026-07-04T12:00:00Z",
    "2026-07-04 12:00 CET, Europe/Oslo, 2026-07-04T11:00:00Z",
    "2026-10-25 02:30 CEST, UTC, 2026-10-25T00:30:00Z",
    "2026-10-25 02:30 cet, UTC, 2026-10-25T01:30:00Z",
    "2026-07-04 12:00 EST, America/New_York, 2026-07-04T17:00:00Z",
    "2026-07-04 12:00 PST, UTC, 2026-07-04T20:00:00Z",
    "2026-07-04 12:00 CST, Asia/Shanghai, 2026-07-04T04:00:00Z",
    "2026-07-04 12:00 CST, +08:00, 2026-07-04T04:00:00Z",
    "2026-07-04 12:00 CST, America/Chicago, 2026-07-04T18:00:00Z",
    "2026-07-04 12:00 IST, Asia/Kolkata, 2026-07-04T06:30:00Z",
    "2026-07-04 12:00 IST, Europe/Dublin, 2026-07-04T11:00:00Z",
    "2026-07-04 12:00 Central European Standard Time, UTC, 2026-07-04T11:00:00Z",
    "2026-07-04 12:00 GMT+02:00, UTC, 2026-07-04T10:00:00Z",
    "2026-07-04 12:00 -03:00, UTC, 2026-07-04T15:00:00Z",
    "2026-07-04 12:00 Europe/Oslo, UTC, 2026-07-04T10:00:00Z"
  })
  void aZonesNameMeansAFixedOffset(String text, String zone, Instant expected) {
    for (String letters : List.of("z", "zzzz", "VV")) {
      assertThat(read(text, PATTERN, "yyyy-MM-dd HH:mm " + letters, ZONE, zone))
          .as(letters)
          .isEqualTo(expected);
    }
  }

  @Test
  void aZonesNameCanStandBeforeTheYear() {
    assertThat(read("Wed Mar 04 13:00:00 CET 2026", PATTERN, "EEE MMM dd HH:mm:ss zzz yyyy"))
        .isEqualTo(NOON);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2026-07-04 12:00 BST",
        "2026-07-04 12:00 CST",
        "2026-07-04 12:00 IST",
        "2026-10-25 02:30 Europe/Oslo"
      })
  void aZoneThatLeavesSeveralMomentsIsRefused(String text) {
    assertThatThrownBy(() -> read(text, PATTERN, "yyyy-MM-dd HH:mm z", ZONE, "Europe/Oslo"))
        .hasMessageContainingAll("one moment", ZONE);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          dd.MM.yyyy'T'HH:mm'Z'      | 04.03.2026T12:00Z
          yyyyMMddHHmmss'Z'          | 20260304120000Z
          dd.MM.yyyy HH:mm:ss'.000Z' | 04.03.2026 12:00:00.000Z
          dd.MM.yyyy HH:mm' UTC'     | 04.03.2026 12:00 UTC
          dd.MM.yyyy HH:mm['Z']      | 04.03.2026 12:00Z
          dd.MM.yyyy HH:mm['Z']      | 04.03.2026 21:00
          dd.MM.yyyy HH:mm 'GMT'XXX  | 04.03.2026 13:00 GMT+01:00
          dd.MM.yyyy 'at' HH:mm      | 04.03.2026 at 21:00
          """)
  void aLiteralZMeansUtcWhateverTheZone(String pattern, String text) {
    assertThat(read(text, PATTERN, pattern, ZONE, "Asia/Tokyo")).isEqualTo(NOON);
  }

  private static Instant read(Object value, String... settings) {
    return new Timestamps(config(settings), InstantSource.fixed(NOON))
        .instant(node(value), item(record(1)), ORIGIN);
  }
}
