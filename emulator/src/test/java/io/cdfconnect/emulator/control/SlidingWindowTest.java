package io.cdfconnect.emulator.control;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class SlidingWindowTest {
  @Test
  void eachUseCountsForExactlyOnePeriod() {
    SlidingWindow window = new SlidingWindow(Duration.ofSeconds(1));
    window.add(0, 20);
    window.add(900, 10);
    assertThat(List.of(window.total(999), window.total(1000), window.total(1900)))
        .containsExactly(30L, 10L, 0L);
  }
}
