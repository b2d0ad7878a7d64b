package io.cdfconnect.sink.pipeline;

import static io.cdfconnect.sink.SinkHarness.PARTITION;
import static io.cdfconnect.sink.pipeline.Change.put;
import static io.cdfconnect.sink.pipeline.FakeSinkConnector.config;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.cdfconnect.sink.SinkHarness;
import io.cdfconnect.sink.spi.BatchLimits;
import io.cdfconnect.sink.spi.RecordMapper;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.AbstractQueuedSynchronizer;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.connect.sink.SinkRecord;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;

/** Polls that Connect's thread holds back while another thread has the lock. */
class HandoverTest {
  private static final TopicPartition OTHER = new TopicPartition("plant", 1);
  private static final int CAPACITY = 8000;
  private static final long MILLI = Duration.ofMillis(1).toNanos();

  private final FakeCdf cdf = new FakeCdf(BatchLimits.items(1000));
  private final Simulation simulation = new Simulation(cdf, CAPACITY, 20);
  private final Schedule schedule = simulation.schedule;
  private final Handover handover = new Handover();
  private long offset;

  @Test
  void theFirstPollCannotWait() {
    handover.add(poll(1, 0));

    assertThat(handover.canWait()).isFalse();
  }

  @Test
  void pollsWaitOnlyWithinTheShareThatMayBeUnmapped() {
    handover.add(poll(400, 0));
    handover.passTo(schedule, 0);

    handover.add(poll(CAPACITY / 8 - 401, 0));
    assertThat(handover.canWait()).isTrue();
    handover.add(poll(1, 0));
    assertThat(handover.canWait()).isFalse();

    handover.passTo(schedule, 0);
    assertThat(schedule.bufferedBytes()).isEqualTo(CAPACITY / 8);
  }

  @Test
  void andOnlyWithinWhatIsLeftOfTheBuffer() {
    while (schedule.bufferedBytes() < CAPACITY - CAPACITY / 10) {
      handover.add(poll(1, 0));
      handover.passTo(schedule, 0);
      simulation.mapAll();
    }
    handover.passTo(schedule, 0);

    handover.add(poll(CAPACITY - schedule.bufferedBytes() - 1, 0));
    assertThat(handover.canWait()).isTrue();
    handover.add(poll(1, 0));
    assertThat(handover.canWait()).isFalse();
  }

  @Test
  void andOnlyForAsLongAsTheOldestUnmappedMessageMayStayUnsized() {
    handover.add(poll(1, 0));
    handover.passTo(schedule, 30 * MILLI);

    handover.add(poll(1, 40 * MILLI));
    assertThat(handover.canWait()).isTrue();
    handover.add(poll(1, 41 * MILLI));
    assertThat(handover.canWait()).isFalse();
  }

  // A poll is held back only if it comes soon after the last, so these three have several tries.

  @RepeatedTest(5)
  void aPollThatFindsTheLockTakenIsWrittenThoughNoOtherFollows() {
    try (SinkHarness task = withAPollOfOtherHeldBack("5")) {
      task.pollUntil(() -> cdf.content().containsKey("second"));

      assertThat(task.drain().committed(OTHER)).isEqualTo(8);
    }
  }

  @RepeatedTest(5)
  void itIsNotCommittedUnwritten() {
    try (SinkHarness task = withAPollOfOtherHeldBack("60000")) {
      assertThat(task.committed(OTHER)).isEqualTo(7);
    }
  }

  @RepeatedTest(5)
  void itIsDroppedWithItsPartition() {
    try (SinkHarness task = withAPollOfOtherHeldBack("60000")) {
      task.lose(OTHER);
      task.send(Steps.puts(0, 999)).drain();

      assertThat(cdf.content()).hasSize(1000).doesNotContainKey("second");
    }
  }

  /** The mapping thread keeps the lock, in a write's method, until this thread waits for it. */
  private SinkHarness withAPollOfOtherHeldBack(String lingerMs) {
    Thread connect = Thread.currentThread();
    CompletableFuture<Void> firstPutReturned = new CompletableFuture<>();
    CompletableFuture<Void> locked = new CompletableFuture<>();
    Runnable keepTheLock =
        () -> {
          if (locked.complete(null)) {
            await().pollInSameThread().until(() -> waitsForALock(connect));
          }
        };
    RecordMapper target =
        (record, out) -> {
          firstPutReturned.join();
          cdf.map(record, out);
        };
    cdf.onMerge = keepTheLock;
    SinkHarness task =
        SinkHarness.start(new FakeSinkConnector(), config(target, "cdf.linger.ms", lingerMs));
    task.assign(OTHER);
    task.send(List.of(put(0, "first"), put(1, "first")));
    firstPutReturned.complete(null);
    locked.join();
    return task.put(List.of(record(OTHER, put(7, "second"), 7)));
  }

  private static boolean waitsForALock(Thread thread) {
    return LockSupport.getBlocker(thread) instanceof AbstractQueuedSynchronizer;
  }

  private Poll poll(long heapBytes, long arrivedNanos) {
    SinkRecord record = record(PARTITION, put((int) offset, "k" + offset), offset++);
    Poll sized = Poll.of(List.of(record), arrivedNanos);
    return new Poll(sized.records(), heapBytes, false, arrivedNanos);
  }

  private static SinkRecord record(TopicPartition partition, Change change, long offset) {
    return new SinkRecord(
        partition.topic(), partition.partition(), null, null, null, List.of(change), offset);
  }
}
