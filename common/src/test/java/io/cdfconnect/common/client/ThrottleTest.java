package io.cdfconnect.common.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.cdfconnect.common.client.Throttle.Outcome;
import io.cdfconnect.common.metrics.TaskMetrics;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ThrottleTest {
  @Test
  void oneOverloadHalvesTheLimitOnceAndSuccessesRestoreIt() throws InterruptedException {
    Throttle throttle = new Throttle(8, Double.POSITIVE_INFINITY);
    long first = throttle.acquire();
    long second = throttle.acquire();

    throttle.release(first, Outcome.THROTTLED);
    throttle.release(second, Outcome.THROTTLED);
    assertThat(throttle.limit()).isEqualTo(4);

    for (int i = 0; i < 100; i++) {
      throttle.release(throttle.acquire(), Outcome.ACCEPTED);
    }
    assertThat(throttle.limit()).isEqualTo(8);
  }

  @Test
  void aCallWaitsForAFreePlace() throws InterruptedException {
    Throttle throttle = new Throttle(1, Double.POSITIVE_INFINITY);
    long ticket = throttle.acquire();
    Thread waiter =
        new Thread(
            () -> {
              try {
                throttle.release(throttle.acquire(), Outcome.ACCEPTED);
              } catch (InterruptedException e) {
                throw new IllegalStateException(e);
              }
            });
    waiter.start();
    await().untilAsserted(() -> assertThat(waiter.getState()).isEqualTo(Thread.State.WAITING));

    throttle.release(ticket, Outcome.THROTTLED);

    await().untilAsserted(() -> assertThat(waiter.isAlive()).isFalse());
  }

  @ParameterizedTest
  @CsvSource({
    "4, 3, '2,1,1', '1,1,1'",
    "2, 3, '1,1,1', '1,1,1'",
    "9, 2, '5,4', '1,1'",
    "1, 1, '1', '1'"
  })
  void tasksShareTheConcurrencyAndOnlyTheMainBudgetCanBeRaised(
      int max, int tasks, String main, String other) {
    Budget apply = new Budget("apply", 4);
    List<Allowance> shares =
        IntStream.range(0, tasks).mapToObj(task -> new Allowance(apply, max, task, tasks)).toList();

    assertThat(shares).map(s -> "" + s.concurrency(apply)).containsExactly(main.split(",", -1));
    assertThat(shares)
        .map(s -> "" + s.concurrency(new Budget("delete", 2)))
        .containsExactly(other.split(",", -1));
  }

  @Test
  void waitsGrowToHalfAMinuteAndHonourRetryAfter() {
    RetryPolicy policy = new RetryPolicy(-1, new TaskMetrics(), new Random(0));

    assertThat(policy.delay(1, Duration.ZERO).toMillis()).isBetween(50L, 100L);
    assertThat(policy.delay(4, Duration.ZERO).toMillis()).isBetween(400L, 800L);
    assertThat(policy.delay(5000, Duration.ZERO).toMillis()).isBetween(15_000L, 30_000L);
    assertThat(policy.delay(1, Duration.ofSeconds(90)).toMillis()).isEqualTo(90_000);
  }
}
