package io.cdfconnect.sink.pipeline;

import static io.cdfconnect.sink.SinkHarness.PARTITION;
import static io.cdfconnect.sink.pipeline.Change.put;
import static io.cdfconnect.sink.pipeline.FakeSinkConnector.config;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import io.cdfconnect.common.client.CancelledException;
import io.cdfconnect.common.client.FatalException;
import io.cdfconnect.sink.SinkHarness;
import io.cdfconnect.sink.pipeline.Change.Flaw;
import io.cdfconnect.sink.spi.RecordMapper;
import io.cdfconnect.sink.spi.Reply;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.record.TimestampType;
import org.apache.kafka.connect.errors.ConnectException;
import org.apache.kafka.connect.errors.RetriableException;
import org.apache.kafka.connect.sink.ErrantRecordReporter;
import org.apache.kafka.connect.sink.SinkRecord;
import org.junit.jupiter.api.Test;

/** A real task with its threads, as Connect sees it. */
class PipelineTest {
  private static final TopicPartition OTHER = new TopicPartition("plant", 1);

  private final FakeCdf cdf = new FakeCdf(FakeCdf.items(10));
  private final CountDownLatch outage = new CountDownLatch(1);

  @Test
  void offsetsAreCommittedUnderTheTopicFromBeforeATransformation() {
    delayRepliesUntilTheOutageEnds();
    TopicPartition original = new TopicPartition("plant.temp", 3);
    SinkRecord renamed =
        new SinkRecord(
            "temp",
            0,
            null,
            null,
            null,
            List.of(put(0, "a")),
            0,
            null,
            TimestampType.NO_TIMESTAMP_TYPE,
            null,
            original.topic(),
            original.partition(),
            41);
    try (SinkHarness task = start(config(cdf))) {
      assertThat(task.put(List.of(renamed)).committed(original)).isEqualTo(41);
      outage.countDown();
      assertThat(task.drain().committed(original)).isEqualTo(42);
    }
  }

  @Test
  void withoutAReporterABadMessageFailsTheTaskAndTheCommitPointsAtIt() {
    try (SinkHarness task = start(config(cdf, "cdf.linger.ms", "60000"), null)) {
      task.send(List.of(put(0, "a")), List.of(put(1, "b")));
      ConnectException failure =
          task.failureAfter(
              () -> task.send(List.of(put(2, "c").with(Flaw.UNMAPPABLE)), List.of(put(3, "d"))));

      assertThat(failure)
          .hasMessageContaining("topic plant, partition 0, offset 2: field \"timestamp\"")
          .hasMessageContaining("errors.tolerance=all");
      assertThat(task.committed()).isEqualTo(2);
    }
  }

  @Test
  void aReporterThatThrowsFailsTheTaskAndTheMessageIsNotCommitted() {
    ErrantRecordReporter intolerant =
        (record, error) -> {
          throw new ConnectException("Tolerance exceeded in error handler", error);
        };
    try (SinkHarness task = start(config(cdf), intolerant)) {
      assertThat(task.failureAfter(() -> task.send(List.of(put(0, "a").with(Flaw.NAMED)))))
          .hasMessageContaining("topic plant, partition 0, offset 0: named");
      assertThat(task.committed()).isZero();
    }
  }

  @Test
  void aBadMessageIsReportedOnTheTasksThreadAndCommittedOnlyOnceKafkaHasIt() {
    CompletableFuture<Void> delivery = new CompletableFuture<>();
    List<Thread> reporters = new ArrayList<>();
    ErrantRecordReporter slow =
        (record, error) -> {
          reporters.add(Thread.currentThread());
          return delivery;
        };
    try (SinkHarness task = start(config(cdf), slow)) {
      task.send(List.of(put(0, "a").with(Flaw.NAMED))).pollUntil(() -> !reporters.isEmpty());
      assertThat(reporters).containsExactly(Thread.currentThread());
      assertThat(task.committed()).isZero();

      delivery.complete(null);
      assertThat(task.committed()).isEqualTo(1);
    }
  }

  @Test
  void aDeadLetterThatKafkaRefusesFailsTheTask() {
    ErrantRecordReporter refused =
        (record, error) -> CompletableFuture.failedFuture(new IllegalStateException("too large"));
    try (SinkHarness task = start(config(cdf), refused)) {
      assertThat(task.failureAfter(() -> task.send(List.of(put(0, "a").with(Flaw.NAMED)))))
          .hasMessageContaining("dead-letter topic did not take")
          .hasRootCauseMessage("too large");
      assertThat(task.committed()).isZero();
    }
  }

  @Test
  void aFatalFaultFailsTheTaskAndIsNoDeadLetter() {
    cdf.network =
        items -> {
          throw new FatalException("403: the login needs timeSeriesAcl:WRITE");
        };
    try (SinkHarness task = start(config(cdf))) {
      assertThat(task.failureAfter(() -> task.send(List.of(put(0, "a")))))
          .hasMessage("403: the login needs timeSeriesAcl:WRITE");
      assertThat(task.deadLetters()).isEmpty();
      assertThat(task.committed()).isZero();
    }
  }

  @Test
  void aMapperThatCannotBeMadeFailsTheTaskThoughNoMessageComes() {
    Map<String, String> config = config(cdf);
    config.put("name", "unknown");

    try (SinkHarness task = start(config)) {
      assertThat(task.failureAfter(() -> {})).hasMessageContaining("no mapper");
    }
  }

  @Test
  void aTargetThatBreaksFailsTheTaskForGood() {
    RecordMapper broken =
        (record, out) -> {
          throw new RetriableException("a bug");
        };
    try (SinkHarness task = start(config(broken))) {
      assertThat(task.failureAfter(() -> task.send("x")))
          .isNotInstanceOf(RetriableException.class)
          .hasMessage("a bug");
      assertThat(task.committed()).isZero();
    }
  }

  @Test
  void itemsThatKeepFailingEndTheTaskAtTheRetryTimeout() {
    cdf.network = items -> Reply.all(FakeCdf.FAULT);
    try (SinkHarness task = start(config(cdf, "cdf.retry.timeout.ms", "200"))) {
      assertThat(task.failureAfter(() -> task.send(List.of(put(0, "a")))))
          .hasMessageContaining("cdf.retry.timeout.ms")
          .hasMessageContaining("503 for this item");
      assertThat(task.deadLetters()).isEmpty();
    }
  }

  @Test
  void aFullBufferPausesEveryPartitionUntilCdfCatchesUp() {
    delayRepliesUntilTheOutageEnds();
    try (SinkHarness task = start(config(cdf, "cdf.buffer.bytes", "10000"))) {
      task.send(Steps.puts(0, 50).stream().map(List::of).toArray());
      task.assign(OTHER);
      assertThat(task.isPaused(PARTITION)).isTrue();
      assertThat(task.isPaused(OTHER)).isTrue();

      outage.countDown();
      task.drain().pollUntil(() -> !task.isPaused(PARTITION) && !task.isPaused(OTHER));
      assertThat(cdf.content()).hasSize(50);
    }
  }

  @Test
  void aPartitionThatWasRevokedWhilePausedIsReadWhenItReturns() {
    RecordMapper waitsForADefinition = (record, out) -> waitOutTheOutage();
    try (SinkHarness task = start(config(waitsForADefinition, "cdf.buffer.bytes", "100"))) {
      assertThat(task.send("x").isPaused(PARTITION)).isTrue();
      assertThat(task.revoke(PARTITION)).isZero();
      outage.countDown();
      task.assign(OTHER);
      task.pollUntil(() -> !task.isPaused(OTHER));

      task.assign(PARTITION);
      assertThat(task.isPaused(PARTITION)).isFalse();
    }
  }

  @Test
  void putReturnsWhileALookupWaitsOutAnOutage() {
    RecordMapper looksUp =
        (record, out) -> {
          waitOutTheOutage();
          cdf.map(record, out);
        };
    try (SinkHarness task = start(config(looksUp))) {
      task.send(List.of(put(0, "a"))).send(List.of(put(1, "b")));
      assertThat(task.committed()).isZero();

      outage.countDown();
      assertThat(task.drain().committed()).isEqualTo(2);
    }
  }

  @Test
  void aRevokedWriteIsCancelledWhileTheOtherPartitionsWriteGoesAgain() {
    AtomicBoolean cancelled = new AtomicBoolean();
    cdf.network =
        items -> {
          try {
            waitOutTheOutage();
          } catch (CancelledException e) {
            cancelled.set(true);
            throw e;
          }
          return cdf.answer(items);
        };
    try (SinkHarness task = start(config(cdf, "cdf.request.timeout.ms", "200"))) {
      task.put(List.of(record(PARTITION, put(1, "A")), record(OTHER, put(7, "B"))));
      task.pollUntil(() -> !cdf.requests().isEmpty());
      assertThat(task.revoke(PARTITION)).isZero();
      await().untilTrue(cancelled);

      outage.countDown();
      task.drain();
      assertThat(cdf.content()).containsExactly(Map.entry("B", Steps.slots(0, 7)));
    }
  }

  @Test
  void aStopDoesNotWaitForTheRequestTimeoutAsARebalanceDoes() {
    delayRepliesUntilTheOutageEnds();

    try (SinkHarness task = start(config(cdf, "cdf.request.timeout.ms", "600000"))) {
      task.send(List.of(put(0, "a"))).pollUntil(() -> !cdf.requests().isEmpty());

      assertTimeoutPreemptively(Duration.ofSeconds(60), task::closePartitionsToStop);
    }
  }

  @Test
  void stoppingDuringAnOutageLeavesNoThread() {
    delayRepliesUntilTheOutageEnds();
    Map<String, String> config = config(cdf);
    String prefix = "cdf-" + config.get("name") + "-";
    try (SinkHarness task = start(config)) {
      task.send(List.of(put(0, "a"))).pollUntil(() -> !cdf.requests().isEmpty());
      assertThat(hasThread(prefix)).isTrue();
    }
    await().until(() -> !hasThread(prefix));
  }

  @Test
  void metricsCountItemsDeadLettersAndTheBuffer() {
    try (SinkHarness task = start(config(cdf))) {
      task.send(List.of(put(0, "a"), put(1, "b")), List.of(put(2, "c").with(Flaw.NAMED))).drain();

      assertThat(task.metric("items")).isEqualTo(2L);
      assertThat(task.metric("dead-letters")).isEqualTo(1L);
      assertThat(task.metric("buffer-bytes")).isEqualTo(0L);
      assertThat(task.metric("buffer-capacity-bytes")).isEqualTo(32L << 20);
    }
  }

  private static boolean hasThread(String prefix) {
    return Thread.getAllStackTraces().keySet().stream()
        .anyMatch(thread -> thread.getName().startsWith(prefix));
  }

  private void delayRepliesUntilTheOutageEnds() {
    cdf.network =
        items -> {
          waitOutTheOutage();
          return cdf.answer(items);
        };
  }

  private void waitOutTheOutage() {
    try {
      outage.await();
    } catch (InterruptedException e) {
      throw CancelledException.byInterrupt();
    }
  }

  private static SinkRecord record(TopicPartition partition, Change change) {
    return new SinkRecord(
        partition.topic(), partition.partition(), null, null, null, List.of(change), 0);
  }

  private static SinkHarness start(Map<String, String> config) {
    return SinkHarness.start(new FakeSinkConnector(), config);
  }

  private static SinkHarness start(Map<String, String> config, ErrantRecordReporter reporter) {
    return SinkHarness.start(new FakeSinkConnector(), config, reporter);
  }
}
