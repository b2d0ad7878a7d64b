package io.cdfconnect.sandbox.demo;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import org.junit.jupiter.api.Test;

class AccountTest {
  private final ByteArrayOutputStream printed = new ByteArrayOutputStream();
  private final Account account = new Account(new PrintStream(printed, true, UTF_8));

  @Test
  void oneWrongCountFailsTheDemoWhateverFollows() {
    account.count("points in CDF", 900, 899);
    account.count("dead letter", 1, 1);

    assertThat(account.isCorrect()).isFalse();
    assertThat(printed.toString(UTF_8)).contains("899 points in CDF", "WRONG: expected 900");
  }
}
