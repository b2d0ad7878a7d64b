package io.cdfconnect.common.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TextTest {
  private static final List<String> NAMES =
      List.of(
          "cdf.auth.token",
          "cdf.auth.client.id",
          "cdf.auth.client.secret",
          "cdf.linger.ms",
          "cdf.raw.table",
          "cdf.view",
          "ratedFlow",
          "text",
          "id");

  @ParameterizedTest
  @CsvSource({
    "cdf.veiw, cdf.view",
    "cdf.auth.clientSecret, cdf.auth.client.secret",
    "cdf.auth.secret, cdf.auth.client.secret",
    "cdf.linger, cdf.linger.ms",
    "cdf.table, cdf.raw.table",
    "cdf.target.view, cdf.view",
    "RATED_FLOW, ratedFlow",
    "txet, text",
    "cdf.input.format,",
    "cdf.auth.client.name,",
    "cdf.auth.tenant,",
    "cdf.jq,",
    "pressure,",
    "ip,"
  })
  void onlyACloseNameIsSuggested(String word, String suggestion) {
    assertThat(Text.nearest(word, NAMES).orElse(null)).isEqualTo(suggestion);
  }

  @Test
  void shortenedTextIsOneLineAndSplitsNoCharacter() {
    assertThat(Text.shorten("a\nb😀cdefg", 7)).isEqualTo("a b...");
    assertThat(Text.shorten("short", 5)).isEqualTo("short");
  }
}
