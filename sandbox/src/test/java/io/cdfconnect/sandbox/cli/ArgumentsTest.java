package io.cdfconnect.sandbox.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ArgumentsTest {
  @Test
  void optionsMayComeBeforeOrAfterWordsInEitherSpelling() {
    Arguments arguments = new Arguments(List.of("--seed=7", "topic", "--rounds", "2"));

    assertThat(arguments.number("--rounds", 1, 1, 9)).isEqualTo(2);
    assertThat(arguments.number("--seed", 1, 1, 9)).isEqualTo(7);
    assertThat(arguments.word("a topic")).isEqualTo("topic");
    arguments.end();
  }

  @Test
  void anUnknownOptionIsRefused() {
    assertThatThrownBy(new Arguments(List.of("--sead", "7"))::end).hasMessageContaining("--sead 7");
  }

  @ParameterizedTest
  @ValueSource(strings = {"0", "65536", "-1", "x", "99999999999999999999"})
  void aPortOutOfRangeIsRefusedWithTheRange(String port) {
    assertThatThrownBy(() -> new Arguments(List.of("--port", port)).port("--port", 1))
        .hasMessageContaining("--port takes a whole number from 1 to 65535");
  }

  @Test
  void aTakenPortIsNamedWithTheOptionThatChangesIt() throws IOException {
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      int port = taken.getLocalPort();

      assertThatThrownBy(() -> new Arguments(List.of()).freePort("--kafka-port", port))
          .hasMessageContaining("Port " + port + " on 127.0.0.1 is taken")
          .hasMessageContaining("--kafka-port");
    }
  }
}
