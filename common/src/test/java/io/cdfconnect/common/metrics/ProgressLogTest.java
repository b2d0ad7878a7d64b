package io.cdfconnect.common.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class ProgressLogTest {
  private final TaskMetrics metrics = new TaskMetrics();
  private final AtomicLong clock = new AtomicLong();
  private final List<String> lines = new ArrayList<>();
  private final ProgressLog progress = new ProgressLog(metrics, clock::get, lines::add);

  private void work(int steps, int secondsEach) {
    for (int i = 0; i < steps; i++) {
      clock.addAndGet(TimeUnit.SECONDS.toNanos(secondsEach));
      metrics.add(Counter.ITEMS, 100);
      progress.behind(() -> "2 h behind");
    }
  }

  @Test
  void aLongCatchUpLogsEveryHalfMinute() {
    work(7, 10);

    assertThat(lines)
        .containsExactly(
            "Catching up: 400 items so far, 10 a second; 2 h behind",
            "Catching up: 700 items so far, 10 a second; 2 h behind");
  }

  @Test
  void burstsFarApartLogNothing() {
    work(7, 45);

    assertThat(lines).isEmpty();
  }
}
