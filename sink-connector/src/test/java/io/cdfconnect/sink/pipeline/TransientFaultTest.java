package io.cdfconnect.sink.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.MissingNode;
import io.cdfconnect.common.client.CdfError;
import io.cdfconnect.common.client.TransientFault;
import io.cdfconnect.sink.pipeline.retry.Batch;
import io.cdfconnect.sink.spi.Outcome;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What follows when requests fail for a reason that may pass, step by step. */
class TransientFaultTest {
  private static final Duration ROUND_TRIP = Duration.ofMillis(10);

  private final Steps task = new Steps(FakeCdf.items(1000));

  @Test
  void aBatchBacksOffWithoutASlotAndHonoursRetryAfter() {
    task.send(Change.put(0, "a"));
    task.answer(task.inFlight().get(0), error(429, Duration.ofSeconds(20)));

    task.pass(Duration.ofMillis(19_999));
    assertThat(task.inFlight()).isEmpty();

    task.pass(Duration.ofMillis(1));
    assertThat(task.inFlight()).hasSize(1);
  }

  @Test
  void aFullOutageIsProbedByFewRequestsHoweverMuchArrives() {
    for (int step = 0; step < 6000; step++) {
      task.send(Change.put(step, "k" + step));
      task.inFlight().forEach(batch -> task.answer(batch, FakeCdf.FAULT));
    }
    // Three requests that each backed off by themselves would make as many in these ten minutes.
    assertThat(task.requestIds()).hasSizeLessThan(110);

    for (int second = 0; second < 31; second++) {
      task.pass(Duration.ofSeconds(1));
      task.answerAll();
    }

    assertThat(task.committed()).isEqualTo(6000);
    assertThat(task.deadLetters()).isEmpty();
    assertThat(task.requestIds()).hasSizeLessThan(220);
  }

  @Test
  void aThrottledBatchIsNeverHalved() {
    task.send(Steps.puts(0, 10));

    for (int tries = 0; tries < 5; tries++) {
      task.answer(task.inFlight().get(0), error(429, Duration.ZERO));
      task.pass(Duration.ofSeconds(30));
    }

    assertThat(task.requestIds()).hasSize(6).allMatch(ids -> ids.size() == 10);
  }

  @Test
  void theManyPointsOfOneSeriesAreHalvedToo() {
    Steps points = new Steps(FakeCdf.points(10, 1000));
    points.sendTogether(Change.points("s", 1000));

    for (int step = 0; step < 500; step++) {
      for (Batch batch : points.inFlight()) {
        if (batch.items().get(0).points() > 300) {
          points.answer(batch, FakeCdf.FAULT);
        } else {
          points.answer(batch);
        }
      }
      points.pass(ROUND_TRIP);
    }

    assertThat(points.cdf.content().get("s")).hasSize(1000);
    assertThat(points.committed()).isEqualTo(1);
  }

  @Test
  void resendsLeaveASlotToNewBatches() {
    for (int id = 0; id < 5; id++) {
      task.send(Change.put(id, "k" + id));
      task.answer(task.inFlight().get(task.inFlight().size() - 1), Outcome.notReady("not yet"));
      task.pass(Duration.ofMillis(100));
    }

    assertThat(task.inFlight()).hasSize(FakeCdf.WRITES.concurrency() - 1);
  }

  @Test
  void aStuckItemMakesOnlyTheCulpritOfAMissingTargetWait() {
    task.send(Change.put(0, "stuck"));
    List<Change> later = new ArrayList<>(Steps.puts(1, 99));
    later.add(Change.link(100, "stuck"));
    task.send(later);

    for (int step = 0; step < 200; step++) {
      task.roundTrip(ROUND_TRIP, change -> change.key().equals("stuck"), FakeCdf.FAULT);
    }
    assertThat(task.cdf.content()).hasSize(99);

    task.pass(Duration.ofSeconds(30));
    task.answerAll();
    assertThat(task.cdf.content()).hasSize(101);
    assertThat(task.deadLetters()).isEmpty();
  }

  private static Outcome error(int status, Duration retryAfter) {
    return Outcome.retry(
        TransientFault.of(
            new CdfError(status, "", MissingNode.getInstance(), null, false, retryAfter)));
  }
}
