package io.cdfconnect.source.polling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.cdfconnect.common.metrics.TaskMetrics;
import io.cdfconnect.source.SourceDriver;
import io.cdfconnect.source.feed.Change;
import io.cdfconnect.source.feed.GapCause;
import io.cdfconnect.source.feed.GapException;
import io.cdfconnect.source.feed.Page;
import io.cdfconnect.source.feed.Position;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.SchemaBuilder;
import org.apache.kafka.connect.data.Struct;
import org.apache.kafka.connect.errors.ConnectException;
import org.apache.kafka.connect.source.SourceRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class PollingTaskTest {
  private static final Schema EMPTY = SchemaBuilder.struct().build();
  private static final Map<String, String> CONFIG =
      Map.of(
          "name", "scripted",
          "cdf.base.url", "http://127.0.0.1:1",
          "cdf.project", "p",
          "cdf.auth.token", "unused");

  private final SourceDriver source = new SourceDriver(ScriptedFeed.Connector::new, CONFIG);

  @AfterEach
  void stop() {
    source.close();
  }

  @Test
  void onlyAPagesLastRecordCarriesTheNextPosition() {
    ScriptedFeed.script = pages(2, 3);

    assertThat(source.start().awaitRecords(6))
        .extracting(record -> (Object) record.sourceOffset().get("page"))
        .containsExactly(0L, 0L, 1L, 1L, 1L, 2L);
  }

  @Test
  void aTransformThatAddsAHeaderInPlaceChangesOnlyItsOwnRecord() {
    ScriptedFeed.script = pages(1, 2);
    List<SourceRecord> records = source.set("transforms", "mark").start().awaitRecords(2);

    records.get(0).headers().addString("mark", "first");

    assertThat(records.get(1).headers().lastWithName("mark")).isNull();
  }

  @Test
  void underExactlyOnceAPageIsNotRepeatedBecauseATransformDroppedItsLastRecord() {
    ScriptedFeed.script = pages(1, 3);
    source.set("exactly.once.support", "required").set("transforms", "filter");
    source.set("cdf.heartbeat.interval.ms", "3600000");
    source.dropping(r -> r.topic().equals("out") && r.sourceOffset().get("page").equals(1L));

    source.start().awaitRecords(2);
    source.stop();

    assertThat(source.offsets().values()).extracting(at -> at.get("page")).containsExactly(1L);
  }

  @Test
  void aQuietFeedStoresItsStartAtOnceAndThenItsProgress() {
    ScriptedFeed.script = from -> new Page(List.of(), next(from), true, 0);

    List<SourceRecord> beats =
        source.set("cdf.start", "latest").start().awaitHeartbeats(2).heartbeats();

    assertThat(beats.get(0).sourceOffset().get("page")).isEqualTo(100L);
    assertThat((Long) beats.get(1).sourceOffset().get("page")).isGreaterThan(100L);
    assertThat((Long) beats.get(1).sourceOffset().get("completeUntil")).isPositive();
    assertThat(beats.get(0).topic()).isEqualTo("cdf-heartbeats");
    assertThat(beats.get(0).key()).isEqualTo("scripted: table a");
  }

  @Test
  void aFeedThatNeverCatchesUpKeepsItsAgeAndShowsItAsLag() {
    ScriptedFeed.script =
        from -> {
          while (from.requiredNumber("page") == 3 && !Thread.currentThread().isInterrupted()) {
            LockSupport.park();
          }
          return pages(9, 1).apply(from);
        };

    assertThat(source.start().awaitRecords(3))
        .allMatch(record -> record.sourceOffset().get("completeUntil").equals(0L));
    assertThat(source.metric("source-lag-seconds")).isGreaterThan(1_000_000_000L);
    assertThat(source.metric("items")).isEqualTo(3);
  }

  @Test
  void anIntervalOfZeroTurnsHeartbeatsOff() {
    ScriptedFeed.script = pages(2, 1);

    source.set("cdf.heartbeat.interval.ms", "0").start().awaitRecords(2);

    assertThat(source.heartbeats()).isEmpty();
  }

  @Test
  void whatWasReadBeforeAFailureIsStillDeliveredAndThenTheTaskFails() {
    ScriptedFeed.script =
        from -> {
          if (from.requiredNumber("page") == 2) {
            throw new StackOverflowError("a bug");
          }
          return pages(9, 2).apply(from);
        };

    assertThat(source.start().awaitFailure()).hasMessageContaining("a bug");
    assertThat(source.records()).hasSize(4);
  }

  @Test
  void aPollIntervalOfAnHourDoesNotDelayTheStopAndNoThreadIsLeft() {
    ScriptedFeed.script = pages(1, 1);
    source.set("cdf.poll.interval.ms", "3600000").start().awaitRecords(1);

    source.stop();

    await()
        .atMost(Duration.ofSeconds(30))
        .until(
            () ->
                Thread.getAllStackTraces().keySet().stream()
                    .noneMatch(thread -> thread.getName().startsWith("cdf-scripted")));
  }

  @Test
  void aFilterIsTheSameWhateverItsSpacingAndOrderButAnotherIsAGap() {
    ScriptedFeed.script = pages(1, 1);
    source.set("cdf.filter", "{\"a\":1,\"b\":2}").start().awaitRecords(1);

    source.stop().set("cdf.filter", "{ \"b\": 2, \"a\": 1 }").start().awaitHeartbeats(2);
    assertThat(source.set("cdf.filter", "{\"a\":2}").start().awaitFailure())
        .hasMessageContainingAll("table a", "filter", "cdf.on.gap=resync");

    source.set("cdf.on.gap", "resync").start().awaitRecords(2);
    source.stop().set("cdf.on.gap", "fail").start().awaitHeartbeats(2);
    assertThat(source.records()).hasSize(2);
  }

  @Test
  void aFeedThatRefusesEveryPositionFailsInsteadOfResyncingForEver() {
    ScriptedFeed.script =
        from -> {
          throw new GapException(GapCause.REFUSED, "no");
        };

    assertThat(source.set("cdf.on.gap", "resync").start().awaitFailure())
        .hasMessageContaining("refuses new positions too");
  }

  @Test
  void anOffsetOfANewerFormatFailsTheTaskInsteadOfBeingMisread() {
    source.offsets().put(Map.of("project", "p", "table", "a"), Map.of("version", 2L));

    assertThat(source.start().awaitFailure()).hasMessageContainingAll("version 2", "reset");
  }

  @Test
  void eachResourceGetsALegalTopicOfItsOwn() {
    ScriptedFeed.script = pages(1, 1);
    source.set("tables", "a/1,b").set("tasks.max", "5");
    assertThat(source.validate().get("kafka.topic")).contains("must hold ${resource}");
    assertThat(source.set("kafka.topic", "x.${view}").validate().get("kafka.topic"))
        .contains("${view} is not known");

    assertThat(source.set("kafka.topic", "x.${resource}").start().awaitRecords(2))
        .extracting(SourceRecord::topic)
        .containsExactlyInAnyOrder("x.a_1", "x.b");
    assertThat(source.taskCount()).isEqualTo(2);
    assertThat(source.set("tables", "a/1,a:1").validate().get("kafka.topic"))
        .contains("would share the topic x.a_1");
  }

  @Test
  void recordsThatConnectDropsAreCounted() {
    ScriptedFeed.script = pages(1, 3);
    source.set("cdf.heartbeat.interval.ms", "3600000").set("errors.tolerance", "all");

    source.dropping(record -> record.topic().equals("out")).start();

    await().atMost(Duration.ofMinutes(1)).until(() -> source.metric("dropped-records") == 3);
  }

  @Test
  void alterOffsetsTakesResetsAndWellFormedOffsetsOnly() {
    Map<String, Object> partition = OffsetFormat.partition("p", Map.of("table", "a"));
    Map<String, Object> offset = Map.of("version", 1, "completeUntil", 5, "page", 7);
    assertThat(alter(partition, offset)).isTrue();
    assertThat(alter(Map.of("left", "over"), null)).isTrue();

    assertThatThrownBy(() -> alter(partition, Map.of("version", 1, "completeUntil", 5)))
        .hasMessageContaining("\"page\" is missing");
    assertThatThrownBy(() -> alter(partition, Map.of("version", 1, "completeUntil", "today")))
        .hasMessageContaining("\"completeUntil\" must be a whole number");
    assertThatThrownBy(() -> alter(OffsetFormat.partition("q", Map.of("table", "a")), offset))
        .hasMessageContaining("in project p");

    Map<String, Object> reversed = new LinkedHashMap<>();
    List<String> keys = List.copyOf(partition.keySet());
    List.of(keys.get(1), keys.get(0)).forEach(key -> reversed.put(key, partition.get(key)));
    assertThatThrownBy(() -> alter(reversed, offset)).hasMessageContaining("order: " + keys);
  }

  @Test
  void theQueueHoldsAReaderBackAtItsCapAndHandsOverWholePages() throws InterruptedException {
    PageQueue queue = new PageQueue(10_000, new TaskMetrics());
    List<SourceRecord> page = Collections.nCopies(3, new SourceRecord(null, null, "t", null, 1));
    Thread reader =
        new Thread(
            () -> {
              try {
                for (int i = 0; i < 3; i++) {
                  queue.putPage(page, List.of(), 2000);
                }
                queue.putPage(page, List.of(), 1_000_000);
              } catch (InterruptedException e) {
                queue.fail(new ConnectException(e));
              }
            });
    reader.start();
    await().atMost(Duration.ofMinutes(1)).until(() -> reader.getState() == Thread.State.WAITING);

    assertThat(queue.bytes()).isBetween(8000L, 10_000L);
    assertThat(queue.take(Duration.ofMinutes(1))).hasSize(6);
    assertThat(queue.take(Duration.ofMinutes(1))).hasSize(3);
    assertThat(queue.take(Duration.ofMinutes(1))).as("a page above the cap").hasSize(3);
    assertThat(queue.take(Duration.ZERO)).isEmpty();
  }

  private static boolean alter(Map<String, ?> partition, Map<String, ?> offset) {
    Map<Map<String, ?>, Map<String, ?>> offsets = new HashMap<>();
    offsets.put(partition, offset);
    return new ScriptedFeed.Connector().alterOffsets(CONFIG, offsets);
  }

  static Function<Position, Page> pages(int count, int size) {
    return from -> {
      long page = from.requiredNumber("page");
      return page >= count
          ? new Page(List.of(), from, true, 0)
          : new Page(
              Collections.nCopies(size, Change.of("k", new Struct(EMPTY))),
              next(from),
              page == count - 1,
              100);
    };
  }

  private static Position next(Position from) {
    return from.with("page", from.requiredNumber("page") + 1);
  }
}
