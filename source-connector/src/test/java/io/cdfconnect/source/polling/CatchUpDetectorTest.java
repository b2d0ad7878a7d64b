package io.cdfconnect.source.polling;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class CatchUpDetectorTest {
  private static final Duration MINUTE = Duration.ofMinutes(1);

  private final CatchUpDetector detector = new CatchUpDetector();

  @Test
  void anIdleListFeedsSweepsAreNoBacklogHoweverLongItRests() {
    for (int round = 0; round < 3; round++) {
      assertThat(detector.isBehind(false, false, MINUTE)).isFalse();
      assertThat(detector.isBehind(true, false, Duration.ZERO)).isFalse();
    }
  }

  @Test
  void aRunOfPagesIsABacklogOnceItLags() {
    detector.isBehind(false, true, Duration.ZERO);

    assertThat(detector.isBehind(false, true, Duration.ofSeconds(1))).isFalse();
    assertThat(detector.isBehind(false, true, MINUTE)).isTrue();
  }

  @Test
  void aBackfillIsABacklogThoughTheLiveChangesAreCaughtUp() {
    assertThat(detector.isBehind(true, true, Duration.ZERO)).isTrue();
  }
}
