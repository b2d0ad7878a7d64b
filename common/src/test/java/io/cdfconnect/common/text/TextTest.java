package io.cdfconnect.common.text;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class TextTest {
  @Test
  void shortenedTextIsOneLineAndSplitsNoCharacter() {
    assertThat(Text.shorten("a\nb😀cdefg", 7)).isEqualTo("a b...");
    assertThat(Text.shorten("short", 5)).isEqualTo("short");
  }
}
