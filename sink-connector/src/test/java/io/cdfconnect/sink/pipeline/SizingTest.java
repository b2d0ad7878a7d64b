package io.cdfconnect.sink.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import io.cdfconnect.sink.spi.BatchLimits;
import io.cdfconnect.sink.spi.Outcome;
import io.cdfconnect.sink.spi.Reply;
import java.time.Duration;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.connect.sink.SinkRecord;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What the buffer is charged when a poll's sample misses its big messages. */
class SizingTest {
  private static final TopicPartition PARTITION = new TopicPartition("plant", 0);
  private static final int BIG = 1_000_000;
  private static final byte[] BIG_KEY = new byte[BIG];

  private final Simulation task = new Simulation(new FakeCdf(BatchLimits.items(1000)), 1 << 25, 20);

  @BeforeEach
  void assign() {
    task.seek(PARTITION, 0);
  }

  @Test
  void aSmallPollIsSizedWhole() {
    poll(10, i -> i == 1 ? BIG_KEY : null);

    assertThat(task.schedule.bufferedBytes()).isGreaterThan(BIG);
  }

  @Test
  void soIsOneOfUnparsedValues() {
    List<SinkRecord> records =
        IntStream.range(0, 500)
            .mapToObj(
                i -> new SinkRecord("plant", 0, null, null, null, new byte[i == 1 ? BIG : 1], i))
            .toList();

    assertThat(Poll.of(records, 0).heapBytes()).isGreaterThan(BIG);
  }

  @Test
  void mappingCorrectsTheChargeAndSettlingTakesAllOfItBack() {
    poll(100, i -> i == 1 ? BIG_KEY : null);
    assertThat(task.schedule.bufferedBytes()).isLessThan(BIG);

    task.mapAll();
    assertThat(task.schedule.bufferedBytes()).isBetween((long) BIG, 2L * BIG);

    task.pass(Duration.ofSeconds(1));
    task.dispatch();
    task.settle(task.inFlight.get(0), Reply.all(Outcome.STORED));
    assertThat(task.schedule.bufferedBytes()).isZero();
  }

  @Test
  void readingStopsSoonWhileSampledPollsStayUnmapped() {
    poll(100, i -> null);
    task.pass(Duration.ofMillis(40));
    poll(100, i -> null);
    assertThat(task.schedule.hasRoom()).isTrue();

    task.pass(Duration.ofMillis(1));
    poll(100, i -> null);
    assertThat(task.schedule.hasRoom()).isFalse();

    task.mapAll();
    assertThat(task.schedule.hasRoom()).isTrue();
  }

  @Test
  void pollsThatWereSizedWholeMayWaitForMappingAsLongAsTheyLike() {
    poll(10, i -> null);
    task.pass(Duration.ofHours(1));
    poll(10, i -> null);

    assertThat(task.schedule.hasRoom()).isTrue();
  }

  private void poll(int size, IntFunction<Object> key) {
    int first = (int) task.position(PARTITION);
    task.put(
        PARTITION,
        IntStream.range(first, first + size)
            .mapToObj(
                i ->
                    new SinkRecord(
                        "plant", 0, null, key.apply(i), null, List.of(Change.put(i, "k" + i)), i))
            .toList());
  }
}
