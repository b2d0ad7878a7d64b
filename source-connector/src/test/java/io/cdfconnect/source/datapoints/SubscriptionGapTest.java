package io.cdfconnect.source.datapoints;

import static io.cdfconnect.source.datapoints.Historian.READS;
import static io.cdfconnect.source.datapoints.Historian.prefixFilter;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.cdfconnect.emulator.control.Fault;
import io.cdfconnect.emulator.control.Faults;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class SubscriptionGapTest {
  @RegisterExtension final Historian plant = new Historian();

  @BeforeEach
  void createSeries() {
    plant.series("s0").cdf.behaviour().shortPages(false);
  }

  @Test
  void eightDaysStoppedFailsWithTheMissingPeriodAndTheChoices() {
    readOneThenStopFor(8);
    long complete = (Long) plant.source.offsets().values().iterator().next().get("completeUntil");

    assertThat(plant.source.start().awaitFailure())
        .hasMessageContainingAll(
            "subscription sub, partition 0",
            "7 days",
            "Changes from " + Instant.ofEpochMilli(complete) + " to ",
            "cdf.on.gap=continue",
            "cdf.on.gap=resync");
    assertThat(plant.source.start().awaitFailure()).hasMessageContaining("7 days");
    assertThat(plant.changes()).containsExactly("s0@1=1.0");
  }

  @Test
  void sixDaysStoppedIsNoGap() {
    readOneThenStopFor(6);

    plant.source.start();

    assertThat(plant.awaitChange("s0@3=3.0")).hasSize(3);
  }

  @Test
  void continueReadsWhatIsLeftAndTheGapIsNotReportedAgain() {
    readOneThenStopFor(8);

    plant.source.set("cdf.on.gap", "continue").start();
    plant.awaitChange("s0@3=3.0");
    assertThat(plant.source.metric("gaps")).isOne();

    plant.write("s0", 4, 4).source.set("cdf.on.gap", "fail").start();
    assertThat(plant.awaitChange("s0@4=4.0")).containsExactly("s0@1=1.0", "s0@3=3.0", "s0@4=4.0");
  }

  @Test
  void aSecondStopBeforeContinueHasCaughtUpIsAGapOfItsOwn() {
    readOneThenStopFor(8);
    try (Faults.Active unused = plant.cdf.faults().add(Fault.hang().on(READS).after(1))) {
      plant
          .source
          .set("cdf.on.gap", "continue")
          .start()
          .awaitOffset(this::isWithinRetention)
          .stop();
    }
    plant.cdf.clock().advance(Duration.ofDays(2));

    assertThat(plant.source.set("cdf.on.gap", "fail").start().awaitFailure())
        .hasMessageContaining("7 days");
  }

  @Test
  void aCursorRefusedBeforeContinueHasCaughtUpSkipsNothingThatCdfStillHas() {
    readOneThenStopFor(8);
    plant.cdf.clock().advance(Duration.ofDays(1));
    plant.write("s0", 4, 4).cdf.faults().add(Fault.status(400).on(READS).after(1).times(1));

    plant.source.set("cdf.on.gap", "continue").start();

    assertThat(plant.awaitChange("s0@4=4.0")).containsExactly("s0@1=1.0", "s0@3=3.0", "s0@4=4.0");
  }

  @Test
  void resyncWithBackfillRefillsTheGapFromTheTimeThatWasPinned() {
    long now = plant.cdf.clock().now();
    plant.subscribe(1).write("s0", now, 1);
    plant.source.set("cdf.backfill.from", "1d-ago").set("cdf.on.gap", "resync").start();
    plant.source.awaitOffset(BackfillTest::isDone).stop();
    plant.write("s0", now + 1, 2).cdf.clock().advance(Duration.ofDays(8));

    plant.write("s0", now + 2, 3).source.start();

    assertThat(plant.awaitChange("s0@" + (now + 1) + "=2.0")).contains("s0@" + now + "=1.0");
  }

  @Test
  void anOutageOfEightDaysIsAGapEvenWithoutARestart() {
    plant.subscribe(1).write("s0", 1, 1);
    Faults.Active outage = plant.cdf.faults().add(Fault.hang().on(READS).after(1));
    plant.source.start().awaitRecords(1);
    await().atMost(Duration.ofMinutes(1)).until(() -> outage.hits() > 0);

    plant.write("s0", 2, 2).cdf.clock().advance(Duration.ofDays(8));
    plant.write("s0", 3, 3);
    outage.close();

    assertThat(plant.source.awaitFailure()).hasMessageContaining("7 days");
    assertThat(plant.changes()).containsExactly("s0@1=1.0");
  }

  @Test
  void anOldSubscriptionIsReadFromItsOldestChangeWithoutAGap() {
    plant.subscribe(1).cdf.clock().advance(Duration.ofDays(30));
    plant.write("s0", 1, 1).cdf.clock().advance(Duration.ofDays(6));

    plant.source.start();

    assertThat(plant.awaitChange("s0@1=1.0")).hasSize(1);
  }

  @Test
  void aPauseThatLetsTheOldestUnreadChangesExpireIsAGap() {
    plant.subscribe(1).cdf.clock().advance(Duration.ofDays(30));
    plant.write("s0", 1, 1).cdf.clock().advance(Duration.ofDays(6));
    try (Faults.Active unused = plant.cdf.faults().add(Fault.hang().on(READS))) {
      plant.source.start().awaitHeartbeats(1).stop();
    }
    plant.write("s0", 2, 2).cdf.clock().advance(Duration.ofDays(2));

    assertThat(plant.source.start().awaitFailure()).hasMessageContaining("7 days");
  }

  @Test
  void aChangedFilterIsAGapAndTakesEffectOnlyOnceAccepted() {
    plant
        .series("t0")
        .source
        .set("cdf.filter", prefixFilter("s"))
        .start()
        .awaitHeartbeats(1)
        .stop();

    plant.source.set("cdf.filter", prefixFilter("t"));
    assertThat(plant.source.start().awaitFailure()).hasMessageContaining("filter");
    assertThat(members()).contains("s0");

    plant.source.set("cdf.on.gap", "continue").start();
    await().atMost(Duration.ofMinutes(1)).until(() -> members().contains("t0"));
    assertThat(plant.write("t0", 1, 1).awaitChange("t0@1=1.0")).hasSize(1);
  }

  @Test
  void aSubscriptionCreatedAnewIsAGapAlthoughCdfTakesTheOldCursor() {
    plant.subscribe(1).write("s0", 1, 1).source.start().awaitRecords(1);
    plant.source.stop();
    plant.unsubscribe().cdf.clock().advance(Duration.ofMinutes(5));
    plant.subscribe(1).write("s0", 2, 2);

    assertThat(plant.source.start().awaitFailure()).hasMessageContaining("created anew");

    plant.source.set("cdf.on.gap", "continue").start();
    assertThat(plant.awaitChange("s0@2=2.0")).hasSize(2);
  }

  @Test
  void aRefusedCursorIsAGapAndContinueGoesOnFromItsTime() {
    plant.subscribe(1).write("s0", 0, 0).cdf.clock().advance(Duration.ofHours(1));
    plant.source.start().awaitRecords(1);
    plant.source.stop();
    plant.source.offsets().values().forEach(offset -> offset.put("cursor", "nonsense"));
    plant.write("s0", 1, 1);

    assertThat(plant.source.start().awaitFailure()).hasMessageContaining("refused the cursor");

    plant.source.set("cdf.on.gap", "continue").start();
    assertThat(plant.awaitChange("s0@1=1.0")).containsExactly("s0@0=0.0", "s0@1=1.0");
  }

  @Test
  void aRefusalOfEveryReadIsNoGapAndKeepsTheCursor() {
    plant.subscribe(1).write("s0", 1, 1).source.start().awaitRecords(1);
    plant.source.stop();
    plant.cdf.faults().add(Fault.status(400).message("Not today").on(READS));

    assertThat(plant.source.set("cdf.on.gap", "resync").start().awaitFailure())
        .hasMessageContaining("Not today");
    assertThat(plant.source.offsets().values()).allMatch(offset -> offset.containsKey("cursor"));
  }

  /** Point 2 is written as the stop begins, and point 3 as it ends. */
  private void readOneThenStopFor(int days) {
    plant.subscribe(1).write("s0", 1, 1).source.start().awaitRecords(1);
    plant.source.stop();
    plant.write("s0", 2, 2).cdf.clock().advance(Duration.ofDays(days));
    plant.write("s0", 3, 3);
  }

  private boolean isWithinRetention(Map<String, Object> offset) {
    long age = plant.cdf.clock().now() - (Long) offset.get("completeUntil");
    return age < Duration.ofDays(7).toMillis();
  }

  private String members() {
    return plant.cdf.get("/timeseries/subscriptions/members?externalId=sub").toString();
  }
}
