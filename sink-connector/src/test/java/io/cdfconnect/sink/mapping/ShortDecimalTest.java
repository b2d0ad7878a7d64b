package io.cdfconnect.sink.mapping;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ShortDecimalTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "0.0",
        "-0.0",
        "-0.000",
        "1.50",
        "0.00000000000001",
        "99999999999999.9",
        "999999999999999.9",
        "0.30000000000000004",
        "9007199254740.993",
        "99999999999999999.9",
        "999999999999999999.9",
        "0.0000000000000000000001",
        "0.00000000000000000000001",
        "1e3",
        "1.5E-3"
      })
  void aFractionKeepsItsSpellingAndReadsAsTheNearestFloat(String text) {
    check(text);
  }

  @Test
  void soDoFractionsOfAnyLength() {
    Random random = new Random(6);
    for (int i = 0; i < 20_000; i++) {
      StringBuilder text = new StringBuilder(random.nextBoolean() ? "-" : "");
      text.append(random.nextLong((long) Math.pow(10, random.nextInt(16)))).append('.');
      random.ints(1 + random.nextInt(24), 0, 10).forEach(text::append);
      check(text.toString());
    }
  }

  private static void check(String text) {
    String json = "[" + text + "]";
    for (List<?> documents :
        List.of(JsonReader.read(json), JsonReader.read(json.getBytes(UTF_8)))) {
      Number number = (Number) ((List<?>) documents.get(0)).get(0);
      assertThat(number).hasToString(text);
      assertThat((Object) number.doubleValue()).isEqualTo(Double.valueOf(text));
      assertThat((Object) number.floatValue()).isEqualTo(Float.valueOf(text));
    }
  }
}
