package io.cdfconnect.sink.pipeline;

import static io.cdfconnect.sink.pipeline.Scenario.PARTITIONS;
import static org.assertj.core.api.Assertions.assertThat;

import io.cdfconnect.common.client.Budget;
import io.cdfconnect.sink.SinkHarness;
import io.cdfconnect.sink.pipeline.Change.Flaw;
import io.cdfconnect.sink.pipeline.Scenario.Draft;
import io.cdfconnect.sink.pipeline.retry.Batch;
import io.cdfconnect.sink.spi.Outcome;
import io.cdfconnect.sink.spi.Reply;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.ShrinkingMode;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.connect.sink.SinkRecord;

/**
 * Random upserts, patches, deletes and bad items meet delays, lost replies, partial failures and
 * rebalances. {@link Scenario} checks the end state, the dead letters and every commit, and {@link
 * FakeCdf} every request.
 */
class PipelinePropertyTest {

  @Provide
  Arbitrary<List<Draft>> messages() {
    return Scenario.drafts(Flaw.values());
  }

  /** An unexplained refusal can be held for a minute, which only the simulation can skip. */
  @Provide
  Arbitrary<List<Draft>> messagesThatAreNeverHeld() {
    return Scenario.drafts(EnumSet.complementOf(EnumSet.of(Flaw.UNEXPLAINED)).toArray(Flaw[]::new));
  }

  @Property(tries = 1000, seed = "20260101", edgeCases = EdgeCasesMode.NONE)
  void anyOrderOfEventsEndsAsTheGoodMessagesOneByOne(
      @ForAll("messages") List<Draft> drafts, @ForAll long seed) {
    new RandomRun(new Scenario(drafts), new Random(seed)).run();
  }

  @Property(
      tries = 6,
      seed = "20260102",
      edgeCases = EdgeCasesMode.NONE,
      shrinking = ShrinkingMode.OFF)
  void soDoesATaskWithItsThreads(
      @ForAll("messagesThatAreNeverHeld") List<Draft> drafts, @ForAll long seed) {
    Scenario scenario = new Scenario(drafts);
    Random network = new Random(seed);
    Random random = new Random(seed + 1);
    scenario.cdf.network =
        items -> {
          LockSupport.parkNanos(network.nextInt(2_000_000));
          return scenario.unreliableAnswer(items, network);
        };
    Map<TopicPartition, Long> positions = new HashMap<>();
    try (SinkHarness task =
        SinkHarness.start(
            new FakeSinkConnector(),
            FakeSinkConnector.config(scenario.cdf, "cdf.buffer.bytes", "60000"),
            (record, error) -> {
              scenario.deadLetter(record);
              return CompletableFuture.completedFuture(null);
            })) {
      Map<TopicPartition, Long> committed = new HashMap<>();
      task.pollUntil(
          () -> {
            TopicPartition partition = PARTITIONS.get(random.nextInt(PARTITIONS.size()));
            task.assign(partition);
            long position = positions.getOrDefault(partition, 0L);
            long offset = committed.merge(partition, task.committed(partition), Math::max);
            scenario.checkCommit(partition, 0, offset);
            if (random.nextInt(25) == 0) {
              task.revoke(partition);
              scenario.replay(partition);
              positions.put(partition, offset);
            } else if (!task.isPaused(partition)) {
              List<SinkRecord> records = scenario.poll(partition, position, random);
              task.put(records);
              positions.put(partition, position + records.size());
            }
            return PARTITIONS.stream()
                .allMatch(p -> committed.getOrDefault(p, 0L) == scenario.size(p));
          });
    }
    scenario.checkEndState();
  }

  /**
   * One key always fails or is never ready, amid bursts and lulls of writes to others. Each of
   * those is stored within the linger, the first backoff and the round trips that halve one batch.
   * A write that shares no batch with the trouble waits only for the linger and a few round trips.
   */
  @Property(tries = 60, seed = "20260103", shrinking = ShrinkingMode.OFF)
  void troubleWithOneIdentityDelaysNoOther(
      @ForAll boolean oneSlot, @ForAll boolean fails, @ForAll long seed) {
    Random random = new Random(seed);
    Steps task =
        new Steps(FakeCdf.items(64), 1 << 25, 20, budget -> oneSlot ? 1 : budget.concurrency());
    Outcome trouble = fails ? FakeCdf.FAULT : Outcome.notReady("not yet");
    Map<Change, Integer> deadlines = new HashMap<>();
    int firstTroubled = random.nextInt(40);
    int id = 0;
    for (int trip = 0; trip < 8000; trip++) {
      if (trip == 0 || random.nextInt(trip < 100 ? 10 : 400) == 0) {
        List<Change> poll = new ArrayList<>();
        for (int left = trip == 0 ? 40 : 1 + random.nextInt(8); left > 0; left--, id++) {
          boolean troubled = id == firstTroubled || (id > firstTroubled && random.nextInt(5) == 0);
          Change change = Change.of(id, Change.Kind.POINTS, "s" + (troubled ? -1 : id % 50), id);
          poll.add(change);
          if (!troubled) {
            deadlines.put(change, trip + (fails && trip < 100 ? 70 : 14));
          }
        }
        task.poll(poll);
      }
      task.roundTrip(Duration.ofMillis(10), change -> change.key().equals("s-1"), trouble);
      deadlines.keySet().removeIf(task.cdf::covers);
      int now = trip;
      assertThat(deadlines.values()).as("trips left at %s", now).allMatch(last -> last > now);
    }
    assertThat(task.committed()).isEqualTo(firstTroubled);

    task.pass(Duration.ofSeconds(30));
    task.answerAll();
    assertThat(task.committed()).isEqualTo(id);
    assertThat(task.deadLetters()).isEmpty();
  }

  /** Each step is something that one of the task's threads, CDF or Kafka could do next. */
  private static final class RandomRun {
    private final Scenario scenario;
    private final Random random;
    private final Simulation task;
    private final Map<TopicPartition, Long> committed = new HashMap<>();

    /** Replies on their way back: CDF has acted, and the task does not know yet. */
    private final Map<Batch, Reply<Change>> replies = new HashMap<>();

    /** Every request that names this key fails until {@link #healsAtStep}. */
    private final String troubledKey;

    private final int healsAtStep;
    private int steps;
    private int rebalances;

    RandomRun(Scenario scenario, Random random) {
      this.scenario = scenario;
      this.random = random;
      // The limit is reached only if a message is counted twice, or a good one at all.
      int limit = scenario.messagesWith(Flaw.UNEXPLAINED) + 1;
      long buffer = random.nextBoolean() ? 8_000 : 1_000_000;
      task = new Simulation(scenario.cdf, buffer, limit, Budget::concurrency);
      troubledKey = random.nextBoolean() ? "series 0" : "node 0.1";
      healsAtStep = random.nextBoolean() ? 0 : random.nextInt(3000);
      rebalances = random.nextInt(5);
      for (TopicPartition partition : PARTITIONS) {
        task.seek(partition, 0);
        committed.put(partition, 0L);
      }
    }

    void run() {
      for (; !isDone(); steps++) {
        assertThat(steps).as("steps, unless the pipeline is stuck").isLessThan(200_000);
        step(PARTITIONS.get(random.nextInt(PARTITIONS.size())));
      }
      scenario.checkEndState();
      task.mapAll();
      assertThat(task.state.order.isEmpty()).isTrue();
      assertThat(task.state.memory.used()).isZero();
    }

    private boolean isDone() {
      return PARTITIONS.stream().allMatch(p -> committed.get(p) == scenario.size(p));
    }

    private void step(TopicPartition partition) {
      switch (random.nextInt(10)) {
        case 0, 1 -> poll(partition);
        case 2 -> task.mapChunk();
        case 3, 4 -> task.dispatch();
        case 5, 6 -> advanceSomeRequest();
        case 7 -> task.pass(Duration.ofMillis(random.nextInt(30) == 0 ? 61_000 : 70));
        case 8 -> reportAndCommit(partition);
        default -> maybeRebalance(partition);
      }
    }

    private void poll(TopicPartition partition) {
      if (task.state.unmapped.hasRoom()) {
        task.put(partition, scenario.poll(partition, task.position(partition), random));
      }
    }

    private void advanceSomeRequest() {
      if (!task.inFlight.isEmpty()) {
        advance(task.inFlight.get(random.nextInt(task.inFlight.size())));
      }
    }

    private void advance(Batch request) {
      if (replies.containsKey(request)) {
        task.settle(request, replies.remove(request));
      } else if (steps < healsAtStep
          && request.items().stream()
              .anyMatch(item -> troubledKey.equals(item.last().identity()))) {
        replies.put(request, Reply.all(FakeCdf.FAULT));
      } else {
        replies.put(request, scenario.unreliableAnswer(Simulation.itemsOf(request), random));
      }
    }

    private void reportAndCommit(TopicPartition partition) {
      SinkRecord letter = task.report();
      if (letter != null) {
        scenario.deadLetter(letter);
      }
      long offset = task.committable(partition);
      assertThat(offset).isGreaterThanOrEqualTo(committed.get(partition));
      scenario.checkCommit(partition, committed.get(partition), offset);
      committed.put(partition, offset);
    }

    /** The partition comes back, as its next owner would take it: from the last commit. */
    private void maybeRebalance(TopicPartition partition) {
      if (rebalances == 0 || random.nextInt(12) > 0) {
        return;
      }
      rebalances--;
      task.state.revoke(List.of(partition));
      for (Batch request : task.inFlight.stream().filter(Batch::hasRevoked).toList()) {
        if (random.nextBoolean()) {
          replies.put(request, Reply.all(Outcome.notReady("cancelled")));
        }
        while (task.inFlight.contains(request)) {
          advance(request);
        }
      }
      scenario.replay(partition);
      task.seek(partition, committed.get(partition));
    }
  }
}
