package io.cdfconnect.source.datapoints;

import static io.cdfconnect.source.datapoints.Historian.READS;
import static io.cdfconnect.source.datapoints.Historian.json;
import static io.cdfconnect.source.datapoints.Historian.names;
import static io.cdfconnect.source.datapoints.Historian.prefixFilter;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.cdfconnect.emulator.control.Fault;
import io.cdfconnect.emulator.control.Faults;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class SubscriptionTest {
  @RegisterExtension final Historian plant = new Historian();

  @Test
  void severalTasksCreateOneSubscriptionOfMoreSeriesThanARequestTakes() {
    List<String> names = names(250);
    plant.series(names);
    plant.source.set("cdf.time.series", String.join(",", names));

    plant.source.set("cdf.subscription.partitions", "3").set("tasks.max", "3").start();
    plant.source.awaitOffset(offset -> plant.source.offsets().size() == 3);
    names.forEach(name -> plant.write(name, 1, 1));

    assertThat(plant.source.awaitRecords(250))
        .extracting(record -> (String) record.key())
        .containsExactlyInAnyOrderElementsOf(names);
  }

  @Test
  void aCreationCutShortIsCompletedAtTheNextStart() {
    plant.series(names(150)).source.set("cdf.time.series", String.join(",", names(150)));
    try (Faults.Active refusal =
        plant.cdf.faults().add(Fault.status(403).on("/timeseries/subscriptions/update"))) {
      assertThat(plant.source.start().awaitFailure())
          .hasMessageContaining("timeSeriesSubscriptionsAcl:WRITE");
      assertThat(refusal.hits()).isOne();
    }

    plant.source.start().awaitHeartbeats(1);

    assertThat(plant.write("s149", 1, 1).awaitChange("s149@1=1.0")).hasSize(1);
  }

  @Test
  void itsOwnSubscriptionFollowsTheListInTheConfig() {
    plant.series(names(3)).source.set("cdf.time.series", "s0,s1").start().awaitHeartbeats(1).stop();

    plant.source.set("cdf.time.series", "s1,s2").start();

    await()
        .atMost(Duration.ofMinutes(1))
        .untilAsserted(() -> assertThat(members()).containsExactlyInAnyOrder("s1", "s2"));
  }

  @Test
  void aListedMemberThatCdfShowsUnderBothItsNamesIsLeftAlone() {
    plant.series("s0").source.set("cdf.time.series", "s0").start().awaitHeartbeats(1).stop();
    String both =
        json("{'items':[{'id':1,'externalId':'s0','instanceId':{'space':'a','externalId':'b'}}]}");
    plant.cdf.faults().add(Fault.status(200).body(both).on("/timeseries/subscriptions/members"));

    plant.write("s0", 1, 1).source.start().awaitRecords(1);

    assertThat(plant.cdf.stats("/timeseries/subscriptions/update").calls()).isZero();
  }

  @Test
  void anothersSubscriptionIsNeverChanged() {
    plant.series(names(2));
    plant.post(
        "/timeseries/subscriptions",
        json("{'externalId':'sub','partitionCount':1,'timeSeriesIds':['s0']}"));

    plant.write("s0", 1, 1).source.set("cdf.time.series", "s1").start().awaitRecords(1);

    assertThat(members()).containsExactly("s0");
  }

  @Test
  void everyPartitionIsLongPolledAtOnce() {
    plant.series(names(20)).subscribe(12);
    Faults.Active waiting = plant.cdf.faults().add(Fault.hang().on(READS));

    plant.source.start();

    await().atMost(Duration.ofSeconds(50)).until(() -> waiting.hits() == 12);
  }

  @Test
  void aChangeOfTasksMaxNeitherLosesNorRepeats() {
    List<String> names = names(20);
    plant.series(names).subscribe(4);
    int round = 0;
    for (String tasks : List.of("1", "3", "6")) {
      long time = round++;
      names.forEach(name -> plant.write(name, time, 1));
      plant.source.set("tasks.max", tasks).start().awaitRecords(20 * round);
      plant.source.stop();
    }

    assertThat(plant.changes()).hasSize(60).doesNotHaveDuplicates();
    assertThat(plant.source.offsets()).hasSize(4);
  }

  @Test
  void aCrashAfter40OfAPages100RecordsRereadsThePage() {
    plant.series("s0").subscribe(1).write("s0", 0, 100, 1);

    plant.source.runAndCrashAt(40).start().awaitRecords(140);

    assertThat(plant.replay()).isEqualTo(plant.held(names(1)));
  }

  @Test
  void latestIsPinnedBeforeAnyDataSoAWriteDuringARestartArrives() {
    plant.series("s0").subscribe(1).write("s0", 1, 1);
    plant.source.set("cdf.start", "latest").start().awaitHeartbeats(1).stop();

    plant.write("s0", 2, 2).source.start();

    assertThat(plant.awaitChange("s0@2=2.0")).hasSize(1);
  }

  @Test
  void anAgeIsPinnedSoARestartDaysLaterDoesNotMoveIt() {
    plant.series("s0").subscribe(1).write("s0", 1, 1);
    plant.cdf.clock().advance(Duration.ofHours(5));
    plant.write("s0", 2, 2).cdf.clock().advance(Duration.ofHours(1));
    try (Faults.Active unused = plant.cdf.faults().add(Fault.hang().on(READS))) {
      plant.source.set("cdf.start", "2h-ago").start().awaitHeartbeats(1).stop();
    }
    plant.cdf.clock().advance(Duration.ofDays(2));

    plant.source.start();

    assertThat(plant.awaitChange("s0@2=2.0")).hasSize(1);
  }

  @Test
  void anOutageDuringTheFirstReadDoesNotMoveTheStart() {
    plant.series("s0").subscribe(1).cdf.clock().advance(Duration.ofHours(5));
    plant.write("s0", 1, 1);
    Faults.Active outage = plant.cdf.faults().add(Fault.hang().on(READS));
    plant.source.set("cdf.start", "1h-ago").start();
    await().atMost(Duration.ofMinutes(1)).until(() -> outage.hits() > 0);

    plant.cdf.clock().advance(Duration.ofHours(3));
    plant.write("s0", 2, 2);
    outage.close();

    assertThat(plant.awaitChange("s0@2=2.0")).containsExactly("s0@1=1.0", "s0@2=2.0");
  }

  @Test
  void anOutageAtStartOnlyDelaysTheData() {
    plant.series("s0").subscribe(1).write("s0", 1, 1);
    Faults.Active outage = plant.cdf.faults().add(Fault.status(503));

    plant.source.start();
    await().atMost(Duration.ofMinutes(1)).until(() -> outage.hits() >= 2);
    outage.close();

    assertThat(plant.awaitChange("s0@1=1.0")).hasSize(1);
  }

  @Test
  void cutOffAndUnreadableRepliesAreReadAgain() {
    plant.series("s0").subscribe(1).write("s0", 0, 50, 1);
    plant.cdf.faults().add(Fault.cutOff().on(READS).times(1));
    for (String body : List.of("{\"updates\":[{\"upserts\":[{", "{\"hasNext\":false}")) {
      plant.cdf.faults().add(Fault.status(200).body(body).on(READS).times(1));
    }

    plant.source.start();

    assertThat(plant.awaitChange("s0@49=1.0")).hasSize(50);
  }

  @Test
  void pagesShrinkUntilCdfNoLongerTimesOut() {
    plant.series("s0").subscribe(1).write("s0", 1, 1);
    plant.cdf.faults().add(Fault.timeoutAbove(100).on(READS));

    plant.source.start();

    assertThat(plant.awaitChange("s0@1=1.0")).hasSize(1);
  }

  @Test
  void aRenamedMemberIsCountedAndTheOthersGoOn() {
    plant.series(names(2)).source.set("cdf.time.series", "s0,s1");
    plant.source.set("cdf.member.check.interval.ms", "20").start().awaitHeartbeats(1);

    plant.post(
        "/timeseries/update", json("{'externalId':'s0','update':{'externalId':{'set':'t'}}}"));

    await().atMost(Duration.ofMinutes(1)).until(() -> plant.source.metric("lost-members") == 1);
    assertThat(plant.write("s1", 1, 1).awaitChange("s1@1=1.0")).hasSize(1);
  }

  @Test
  void aSeriesThatLeavesAFilterIsCounted() {
    plant.series(names(2)).subscribe(1).source.start().awaitHeartbeats(1);

    plant.post("/timeseries/delete", json("{'externalId':'s0'}"));

    await().atMost(Duration.ofMinutes(1)).until(() -> plant.source.metric("lost-members") == 1);
  }

  @Test
  void aDeletedSubscriptionFailsTheTaskByName() {
    plant.series("s0").subscribe(1).write("s0", 1, 1);
    plant.source.set("cdf.request.timeout.ms", "2000").start().awaitRecords(1);

    plant.unsubscribe();

    assertThat(plant.source.awaitFailure()).hasMessageContaining("\"sub\" has been deleted");
  }

  @Test
  void validationCreatesNothingAndPutsEachMistakeOnItsKey() {
    assertThat(plant.source.validate().get("cdf.subscription")).contains("does not exist");

    plant.source.set("cdf.filter", prefixFilter("s"));
    assertThat(plant.source.validate()).isEmpty();
    assertThat(plant.cdf.stats("/timeseries/subscriptions").calls()).isZero();

    plant.source.set("cdf.time.series", "s0").set("cdf.start", "8d-ago");
    assertThat(plant.source.validate()).containsOnlyKeys("cdf.filter", "cdf.start");

    plant.source.set("cdf.backfill.from", "03/04/2026").set("cdf.time.series.instances", "x");
    assertThat(plant.source.validate())
        .containsOnlyKeys("cdf.backfill.from", "cdf.time.series.instances");
  }

  @Test
  void validationRefusesWhatCdfCouldNotSubscribeTo() {
    plant.series("s0").source.set("cdf.time.series", "s0,s9");
    assertThat(plant.source.validate().get("cdf.time.series")).contains("s9").doesNotContain("s0");

    plant.source.set("cdf.time.series", null);
    for (String filter :
        List.of(
            json("{'near':{}}"), json("{'not':{'search':{'property':['name'],'value':'a'}}}"))) {
      assertThat(plant.source.set("cdf.filter", filter).validate()).containsOnlyKeys("cdf.filter");
    }

    plant.cdf.login().deny("timeSeriesSubscriptionsAcl:WRITE");
    assertThat(plant.source.set("cdf.filter", prefixFilter("s")).validate().get("cdf.subscription"))
        .contains("timeSeriesSubscriptionsAcl:WRITE");
  }

  @Test
  void aBusyPartitionThatIsCaughtUpIsAskedOnceEachPollInterval() {
    plant.series("s0").subscribe(1).source.set("cdf.poll.interval.ms", "500");
    long before = System.nanoTime();

    plant.source.start();
    for (int i = 1; i <= 8; i++) {
      plant.write("s0", i, 1).source.awaitRecords(i);
    }

    long intervals = Duration.ofNanos(System.nanoTime() - before).toMillis() / 500;
    assertThat(plant.cdf.stats(READS).calls()).isLessThanOrEqualTo(intervals + 1);
  }

  private List<String> members() {
    return plant
        .cdf
        .get("/timeseries/subscriptions/members?externalId=sub")
        .findValuesAsText("externalId");
  }
}
