package io.cdfconnect.sink.mapping.convert;

import static io.cdfconnect.sink.mapping.Messages.ORIGIN;
import static io.cdfconnect.sink.mapping.Messages.json;
import static io.cdfconnect.sink.mapping.input.Nodes.node;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cdfconnect.sink.mapping.Messages;
import io.cdfconnect.sink.spi.BadMessageException;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ConvertTest {

  @Test
  void whatLosesNothingConverts() {
    assertThat(Convert.float64(node(" 12.5 "), ORIGIN)).isEqualTo(12.5);
    assertThat(Convert.float64(node(true), ORIGIN)).isEqualTo(1);
    assertThat(Convert.float64(node(0.1f), ORIGIN)).isEqualTo(0.1);
    assertThat(Convert.float64(node("-Infinity"), ORIGIN)).isEqualTo(Double.NEGATIVE_INFINITY);
    assertThat(Convert.float32(node("0.1"), ORIGIN)).isEqualTo(0.1f);
    assertThat(Convert.int64(node("-9223372036854775808"), ORIGIN)).isEqualTo(Long.MIN_VALUE);
    assertThat(Convert.int64(node("9007199254740993"), ORIGIN)).isEqualTo(9007199254740993L);
    assertThat(Convert.int32(node(7.0), ORIGIN))
        .isEqualTo(Convert.int32(node("+007"), ORIGIN))
        .isEqualTo(7);
    assertThat(Convert.bool(node("TRUE"), ORIGIN)).isTrue();
    assertThat(Convert.bool(node(0), ORIGIN)).isFalse();
  }

  @Test
  void numbersBecomeTheirPlainDigits() {
    assertThat(List.of(7, 7.5, 1e10, Double.valueOf("2e23"), 1e-5, new BigDecimal("1.50")))
        .extracting(number -> Convert.text(node(number), ORIGIN))
        .containsExactly("7", "7.5", "10000000000", "200000000000000000000000", "0.00001", "1.50");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"7.5", "9223372036854775808", "1e19", "NaN", "1e-999999999", "0x10", "7d"})
  void nothingIsCutOrClampedToAnInteger(String text) {
    assertThatThrownBy(() -> Convert.int64(node(text), ORIGIN))
        .isInstanceOf(BadMessageException.class)
        .hasMessageContainingAll("\"field\"", text, "expected", "cdf.some.key");
  }

  @Test
  void nothingOverflows() {
    assertThatThrownBy(() -> Convert.int32(node(1L << 31), ORIGIN)).hasMessageContaining("32 bits");
    assertThatThrownBy(() -> Convert.float32(node(1e39), ORIGIN))
        .hasMessageContaining("32-bit float");
    assertThatThrownBy(() -> Convert.float64(node("1e400"), ORIGIN))
        .hasMessageContaining("64-bit float");
    assertThatThrownBy(() -> Convert.bool(node(2), ORIGIN))
        .hasMessageContaining("true, false, 1 or 0");
  }

  @ParameterizedTest
  @ValueSource(strings = {"1,5", "-1,234", "1,234.5", "1.234,5", "1 234", "1.234.567", "1'234.5"})
  void aNumberInALocalSpellingIsRefusedWithTheCause(String text) {
    assertThatThrownBy(() -> DecimalSeparator.UNSET.settle(node(text), ORIGIN))
        .hasMessageContainingAll(text, "decimal sign", "1234.5", "cdf.decimal.separator");
  }

  @Test
  void anErrorShowsOnlyTheStartOfALongValue() {
    assertThatThrownBy(() -> Convert.float64(node("x\n".repeat(100_000)), ORIGIN))
        .message()
        .hasSizeLessThan(300)
        .doesNotContain("\n");
  }

  @Test
  void anIdThatWouldNotArriveUnchangedIsRefused() {
    for (Object id : List.of("", "a\0b", "a\uD800", "x".repeat(256), Map.of("a", 1, "b", 2))) {
      assertThatThrownBy(() -> Convert.id(node(id), ORIGIN, 255))
          .isInstanceOf(BadMessageException.class);
    }
  }

  @Test
  void debeziumsPlaceholderIsNeverStored() {
    String placeholder = "__debezium_unavailable_value";
    for (Object value :
        List.of(
            placeholder,
            placeholder.getBytes(UTF_8),
            List.of(placeholder),
            Map.of(placeholder, placeholder))) {
      assertThat(UnavailableValue.is(node(value))).isTrue();
      assertThatThrownBy(() -> json(Map.of("notes", value)))
          .hasMessageContainingAll("notes", "REPLICA IDENTITY FULL");
    }
  }

  @Test
  void jsonTextIsParsedBackWithEveryDigit() {
    assertThat(json(Convert.parsed(node("{\"a\":[1.10,18446744073709551616,NaN]}"), ORIGIN)))
        .isEqualTo("{'a':[1.10,18446744073709551616,'NaN']}");
    assertThatThrownBy(() -> Convert.parsed(node("{"), ORIGIN))
        .hasMessageContaining("Malformed JSON");
  }

  @Test
  void debeziumsPlaceholdersForUuidArraysAndHstoreAreNeverStored() {
    for (Object value :
        List.of(
            List.of("b68a35a7-17ad-35b3-af2a-ae46edb4545a"),
            "{\"__debezium_unavailable_value\":\"__debezium_unavailable_value\"}")) {
      assertThatThrownBy(() -> Convert.json(node(value), Messages.ORIGIN))
          .hasMessageContaining("REPLICA IDENTITY FULL");
    }
  }
}
