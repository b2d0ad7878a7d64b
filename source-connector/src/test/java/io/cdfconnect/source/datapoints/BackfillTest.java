package io.cdfconnect.source.datapoints;

import static io.cdfconnect.source.datapoints.Historian.HISTORY;
import static io.cdfconnect.source.datapoints.Historian.READS;
import static io.cdfconnect.source.datapoints.Historian.json;
import static io.cdfconnect.source.datapoints.Historian.names;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.cdfconnect.emulator.control.Fault;
import io.cdfconnect.emulator.control.Faults;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.connect.data.Struct;
import org.apache.kafka.connect.source.SourceRecord;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BackfillTest {
  @RegisterExtension final Historian plant = new Historian();

  static boolean isDone(Map<String, Object> offset) {
    return offset.containsKey("backfill")
        && !offset.containsKey("backfillWaiting")
        && !offset.containsKey("backfillActive");
  }

  @BeforeEach
  void turnBackfillOn() {
    plant.source.set("cdf.backfill.from", "earliest").set("cdf.start", "latest");
  }

  @Test
  void historyFromTheGivenTimeArrivesOnceForMoreSeriesThanARequestTakes() {
    List<String> names = names(230);
    plant.series(names);
    names.forEach(name -> plant.write(name, -5, 5, 1));
    plant.subscribe(3);

    plant.source.set("cdf.backfill.from", "-2").set("tasks.max", "3").start();
    plant.source.awaitOffset(BackfillTest::isDone);

    assertThat(plant.source.taskCount()).isOne();
    assertThat(plant.changes()).hasSize(230 * 7).doesNotHaveDuplicates().contains("s229@-2=1.0");
  }

  @Test
  void whatChangesWhileAChunkIsOnItsWayIsTakenOutOfIt() {
    plant.series("s0").write("s0", 1, 4, 1).subscribe(2);
    AtomicBoolean first = new AtomicBoolean(true);
    AtomicBoolean asked = new AtomicBoolean();
    before(HISTORY, () -> asked.set(true));
    before(
        READS,
        () -> {
          if (asked.get() && first.getAndSet(false)) {
            await().atMost(Duration.ofMinutes(1)).until(() -> plant.cdf.stats(HISTORY).calls() > 0);
            plant.write("s0", 1, 2).delete("s0", 2, 3);
          }
        });

    plant.source.start().awaitOffset(BackfillTest::isDone);

    assertThat(plant.changes()).containsExactly("s0@1=2.0", "s0@2..3 deleted", "s0@3=1.0");
  }

  @Test
  void aPointThatTheStreamHasJustDeliveredIsNotTakenFromHistory() {
    plant.series("s0").write("s0", 1, 1).subscribe(1).cdf.clock().advance(Duration.ofHours(2));

    plant
        .write("s0", 2, 2)
        .source
        .set("cdf.start", "1h-ago")
        .start()
        .awaitOffset(BackfillTest::isDone);

    assertThat(plant.changes()).containsExactly("s0@2=2.0", "s0@1=1.0");
  }

  @Test
  void liveChangesKeepArrivingWhileHistoryIsOutOfReach() {
    plant.series("s0").write("s0", 1, 3, 1).subscribe(1);
    Faults.Active outage = plant.cdf.faults().add(Fault.hang().on(HISTORY));
    plant.source.start();
    await().atMost(Duration.ofMinutes(1)).until(() -> outage.hits() > 0);

    plant.write("s0", 2, 2).awaitChange("s0@2=2.0");
    outage.close();
    plant.source.awaitOffset(BackfillTest::isDone);

    assertThat(plant.changes()).containsExactly("s0@2=2.0", "s0@1=1.0");
  }

  @Test
  void aSeriesThatJoinsLaterGetsItsHistoryEvenIfItJoinsDuringARestart() {
    plant
        .series("s0")
        .write("s0", 1, 1)
        .subscribe(2)
        .cdf
        .behaviour()
        .membershipLag(Duration.ofHours(1));
    // The emulator applies the lag at its next call, which a long poll would put off.
    plant.source.set("cdf.request.timeout.ms", "1999").start().awaitOffset(BackfillTest::isDone);

    plant.series("s1").write("s1", 1, 1).cdf.clock().advance(Duration.ofHours(2));
    plant.awaitChange("s1@1=1.0");
    plant.source.stop();
    plant.series("s2").write("s2", 1, 1).cdf.clock().advance(Duration.ofHours(2));
    plant.source.start();

    assertThat(plant.awaitChange("s2@1=1.0")).containsExactly("s0@1=1.0", "s1@1=1.0", "s2@1=1.0");
  }

  @Test
  void aSeriesInADataModelHasTheSameKeyInHistoryAndLive() {
    String id = json("{'space':'plant','externalId':'a:b'}");
    plant.post("/models/spaces", json("{'space':'plant'}"));
    plant.post(
        "/models/instances",
        json(
            "{'instanceType':'node','space':'plant','externalId':'a:b','sources':[{'source':{'type':'view','space':'cdf_cdm','externalId':'CogniteTimeSeries','version':'v1'},'properties':{'type':'numeric'}}]}"));
    String point = "{'instanceId':%s,'datapoints':[{'timestamp':%d,'value':1}]}";
    plant.post("/timeseries/data", json(point, id, 1));
    plant.source.set("cdf.time.series.instances", "plant:a:b").start();
    plant.source.awaitOffset(BackfillTest::isDone);

    plant.post("/timeseries/data", json(point, id, 2));

    assertThat(plant.awaitChange("plant:a:b@2=1.0")).hasSize(2).startsWith("plant:a:b@1=1.0");
  }

  @Test
  void aPortalsPageDoesNotPassForTheEndOfHistory() {
    plant.series("s0").write("s0", 1, 1).subscribe(1);
    plant.cdf.faults().add(Fault.status(200).body("<html>").on(HISTORY).times(1));

    plant.source.start().awaitOffset(BackfillTest::isDone);

    assertThat(plant.changes()).containsExactly("s0@1=1.0");
  }

  @Test
  void aSeriesDeletedBeforeItsTurnIsLeftOut() {
    plant.series("s0", "s1").write("s0", 1, 1).write("s1", 1, 1).subscribe(1);
    AtomicBoolean first = new AtomicBoolean(true);
    before(
        HISTORY,
        () -> {
          if (first.getAndSet(false)) {
            plant.post("/timeseries/delete", json("{'externalId':'s0'}"));
          }
        });

    plant.source.start().awaitOffset(BackfillTest::isDone);

    assertThat(plant.changes()).containsExactly("s1@1=1.0");
  }

  @Test
  void turningBackfillOnAndOffHandsTheCursorsOver() {
    List<String> names = names(12);
    plant.series(names).subscribe(3).source.set("cdf.start", "earliest").set("tasks.max", "3");
    // The points lie before the backfill's start, so each can only come from the stream.
    for (int round = 1; round <= 5; round++) {
      long time = round;
      names.forEach(name -> plant.write(name, time, 1));
      plant.source.set("cdf.backfill.from", round % 2 == 0 ? "1000" : null);
      plant.source.start().awaitRecords(12 * round);
      plant.source.stop();
    }

    assertThat(plant.changes()).hasSize(60).doesNotHaveDuplicates();
  }

  @Test
  void anotherStartingTimeBeginsAnotherBackfill() {
    plant.series("s0").write("s0", 1, 3, 1).subscribe(1);
    plant.source.set("cdf.backfill.from", "2").start().awaitOffset(BackfillTest::isDone).stop();

    plant.source.set("cdf.backfill.from", "1970-01-01").start();

    assertThat(plant.awaitChange("s0@1=1.0")).startsWith("s0@2=1.0", "s0@1=1.0");
  }

  /** A stop falls between pages, as a kill does under exactly-once; a crash falls anywhere. */
  @ParameterizedTest(name = "seed {0}, crashing: {1}")
  @CsvSource({"1,false", "2,false", "3,true", "4,true"})
  void underRandomChangesAndRestartsTheTopicEndsAsCdf(long seed, boolean crashing) {
    List<String> names = names(8);
    plant.series(names);
    names.forEach(name -> plant.write(name, 0, 400, 0));
    plant.subscribe(3).cdf.faults().add(Fault.timeoutAbove(40).on(HISTORY));
    plant.cdf.faults().add(Fault.timeoutAbove(40).on(READS));
    Random random = new Random(seed);
    AtomicInteger version = new AtomicInteger();
    Runnable change = () -> changeAtRandom(random, names, version);
    before(HISTORY, change);
    before(READS, change);

    for (int records = 700; records < 2800; records += 700) {
      if (crashing) {
        plant.source.runAndCrashAt(records);
      } else {
        plant.source.start().awaitRecords(records);
      }
    }
    plant.source.start().awaitOffset(BackfillTest::isDone).stop();
    plant.cdf.faults().clear();
    synchronized (this) {
      version.set(Integer.MAX_VALUE);
    }
    names.forEach(name -> plant.write(name, 1000, 0));
    plant.source.start();
    names.forEach(name -> plant.awaitChange(name + "@1000=0.0"));

    assertThat(plant.replay()).isEqualTo(plant.held(names));
    if (!crashing) {
      assertNothingOldFollows(plant.source.records());
    }
  }

  private synchronized void changeAtRandom(
      Random random, List<String> names, AtomicInteger version) {
    for (int i = 0; i < 2 && version.get() < 400; i++) {
      String name = names.get(random.nextInt(names.size()));
      long from = random.nextInt(400);
      if (random.nextInt(4) == 0) {
        plant.delete(name, from, from + 1 + random.nextInt(20));
      } else {
        plant.write(name, from, from + 1 + random.nextInt(8), version.incrementAndGet());
      }
    }
  }

  /** Values count up from 0, and what follows a delete must be above what it deleted. */
  private static void assertNothingOldFollows(List<SourceRecord> records) {
    Map<Object, NavigableMap<Long, Double>> least = new HashMap<>();
    for (SourceRecord record : records) {
      Struct message = (Struct) record.value();
      NavigableMap<Long, Double> series = least.computeIfAbsent(record.key(), k -> new TreeMap<>());
      long time = Historian.time(message, "timestamp");
      if (message.get("op").equals("delete")) {
        for (long t = time; t < Historian.time(message, "exclusiveEnd"); t++) {
          series.put(t, Math.floor(series.getOrDefault(t, 0.0)) + 0.5);
        }
      } else {
        assertThat(message.getFloat64("value"))
            .as("%s@%d", record.key(), time)
            .isGreaterThanOrEqualTo(series.getOrDefault(time, 0.0));
        series.put(time, message.getFloat64("value"));
      }
    }
  }

  /** Runs an action as each call to a path arrives, unless an earlier fault strikes it. */
  private void before(String path, Runnable action) {
    Fault never =
        Fault.hang()
            .on(path)
            .when(
                request -> {
                  action.run();
                  return false;
                });
    plant.cdf.faults().add(never);
  }
}
