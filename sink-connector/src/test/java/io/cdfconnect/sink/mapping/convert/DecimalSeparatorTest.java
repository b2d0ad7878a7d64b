package io.cdfconnect.sink.mapping.convert;

import static io.cdfconnect.sink.mapping.Messages.ORIGIN;
import static io.cdfconnect.sink.mapping.input.Nodes.node;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DecimalSeparatorTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          COMMA | 1,5         | 1.5
          COMMA | -1.234,50   | -1234.5
          COMMA | 1.234       | 1234
          COMMA | 1 234 567,5 | 1234567.5
          COMMA | ,5          | 0.5
          COMMA | 1,5E3       | 1500
          COMMA | 12          | 12
          POINT | 1,234.5     | 1234.5
          POINT | 1,234       | 1234
          POINT | 1'234.5     | 1234.5
          POINT | 12.5        | 12.5
          """)
  void theKeySettlesWhatTheMarksMean(DecimalSeparator separator, String text, double number) {
    assertThat(Convert.float64(separator.settle(node(text), ORIGIN), ORIGIN)).isEqualTo(number);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"COMMA|12.5", "COMMA|0.123", "COMMA|1,234.5", "POINT|1,5", "POINT|1.234,5"})
  void marksThatDoNotFitTheKeyAreRefused(DecimalSeparator separator, String text) {
    assertThatThrownBy(() -> separator.settle(node(text), ORIGIN))
        .hasMessageContainingAll(text, "cdf.decimal.separator");
  }

  @Test
  void aJsonNumberAndOrdinaryTextAreLeftAlone() {
    assertThat(DecimalSeparator.COMMA.read(node(1.234))).isEqualTo(node(1.234));
    assertThat(DecimalSeparator.COMMA.read(node(""))).isNull();
    assertThat(DecimalSeparator.COMMA.settle(node("on, off"), ORIGIN)).isEqualTo(node("on, off"));
  }
}
