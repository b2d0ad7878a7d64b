package io.cdfconnect.common.client;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class OutageLogTest {
  private final List<String> lines = new ArrayList<>();
  private long seconds;
  private final OutageLog log =
      new OutageLog(() -> TimeUnit.SECONDS.toNanos(seconds), lines::add, lines::add);

  @Test
  void anOutageIsOneWarningASummaryEachMinuteAndALineAtItsEnd() {
    failFor(150);
    log.recovered();

    assertThat(lines)
        .containsExactly(
            "GET /x failed, trying again in 100 ms. Further faults are summed up once a minute: 503",
            "GET /x still fails, after 61 failed tries in 60 s: 503",
            "GET /x still fails, after 121 failed tries in 120 s: 503",
            "Calls to CDF work again, after 150 failed tries in 150 s");
  }

  @Test
  void briefFaultsAreLoggedOnceAMinute() {
    for (int i = 0; i < 120; i++) {
      failFor(1);
      log.recovered();
    }

    assertThat(lines).hasSize(4);
  }

  @Test
  void aLastingOutageIsAnnouncedEvenJustAfterABriefOne() {
    failFor(1);
    log.recovered();
    failFor(6);

    assertThat(lines).hasSize(3).last().asString().startsWith("GET /x failed");
  }

  private void failFor(int duration) {
    for (int i = 0; i < duration; i++, seconds++) {
      log.failed("GET /x", "503", 100);
    }
  }
}
