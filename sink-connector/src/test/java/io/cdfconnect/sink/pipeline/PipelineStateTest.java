package io.cdfconnect.sink.pipeline;

import static io.cdfconnect.sink.pipeline.Change.put;
import static org.assertj.core.api.Assertions.assertThat;

import io.cdfconnect.sink.pipeline.Change.Kind;
import io.cdfconnect.sink.pipeline.retry.Batch;
import io.cdfconnect.sink.spi.BatchLimits;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Offsets, order, batching and memory, step by step. */
class PipelineStateTest {

  @Test
  void offsetsStopAtTheOldestMessageThatIsNotStored() {
    Steps task = new Steps(FakeCdf.items(10));
    task.send(Steps.puts(0, 30));
    List<Batch> requests = task.inFlight();

    task.answer(requests.get(0));
    task.answer(requests.get(1), FakeCdf.FAULT);
    task.answer(requests.get(2));
    assertThat(task.committed()).isEqualTo(10);
    task.pass(Duration.ofMillis(100));

    task.answerAll();
    assertThat(task.committed()).isEqualTo(30);
    assertThat(task.deadLetters()).isEmpty();
  }

  @Test
  void aMessageIsCommittedOnlyWithAllItsItems() {
    Steps task = new Steps(FakeCdf.items(1));
    task.sendTogether(List.of(put(0, "a"), put(1, "b")));

    task.answer(task.inFlight().get(0));
    assertThat(task.committed()).isZero();

    task.answerAll();
    assertThat(task.committed()).isEqualTo(1);
  }

  @Test
  void aRepeatedKeyIsSentOnceWithItsNewestValueAndBothOffsetsCommit() {
    Steps task = new Steps(FakeCdf.items(10));
    task.send(put(1, "k"), put(2, "k"));
    task.answerAll();

    assertThat(task.requestIds()).containsExactly(List.of(2));
    assertThat(task.committed()).isEqualTo(2);
  }

  @Test
  void writesThatCannotMergeGoInSeparateRequestsInOrder() {
    Steps task = new Steps(FakeCdf.items(10));
    task.send(Change.of(1, Kind.APPEND, "k", 0), Change.of(2, Kind.APPEND, "k", 0), put(3, "x"));
    task.answerAll();

    assertThat(task.requestIds()).containsExactly(List.of(1, 3), List.of(2));
  }

  @Test
  void oneSeriesIsInSeveralRequestsAtOnceUnlessItsTimesOverlap() {
    Steps task = new Steps(FakeCdf.points(10, 2));
    task.send(Change.points("s", 4));
    task.send(Change.of(4, Kind.POINTS, "s", 3));
    assertThat(task.requestIds()).containsExactly(List.of(0, 1), List.of(2, 3));

    task.answer(task.inFlight().get(1));
    assertThat(task.requestIds()).containsExactly(List.of(0, 1), List.of(2, 3), List.of(4));
  }

  @Test
  void aNodeDeleteWaitsForEarlierEdgesAndHoldsBackLaterOnes() {
    Steps task = new Steps(FakeCdf.items(10));
    task.send(put(0, "n"));
    task.answerAll();
    task.send(Change.link(1, "n"), Change.of(2, Kind.DELETE, "n", 0));
    task.send(put(3, "n"), Change.link(4, "n"));
    assertThat(task.inFlight()).hasSize(1);

    task.answerAll();
    assertThat(task.requestIds())
        .containsExactly(List.of(0), List.of(1), List.of(2), List.of(3, 4));
  }

  @Test
  void aPartFilledRequestLeavesWhenItHasLingered() {
    Steps task = new Steps(FakeCdf.items(10));
    task.poll(List.of(put(0, "a")));
    task.pass(Duration.ofMillis(99));
    assertThat(task.inFlight()).isEmpty();

    task.pass(Duration.ofMillis(1));
    assertThat(task.inFlight()).hasSize(1);
  }

  @Test
  void underBacklogRequestsAreFullEvenWhenFillingTakesLongerThanTheLinger() {
    Steps task = new Steps(FakeCdf.items(3000));
    for (int poll = 0; poll < 18; poll++) {
      task.poll(Steps.puts(poll * 500, 500));
      task.pass(Duration.ofMillis(60));
    }

    assertThat(task.requestIds()).hasSize(3).allMatch(ids -> ids.size() == 3000);
  }

  @Test
  void soTheyAreUnderALowerMaxPollRecords() {
    Steps task = new Steps(FakeCdf.items(20_000), 1 << 26, 20);
    for (int poll = 0; poll < 400; poll++) {
      task.poll(Steps.puts(poll * 100, 100));
      task.pass(Duration.ofMillis(1));
    }

    assertThat(task.requestIds()).extracting(List::size).containsExactly(20_000, 20_000);
  }

  @Test
  void aSteadyLiveFlowIsNotTakenForABacklog() {
    Steps task = new Steps(FakeCdf.items(20_000));
    for (int poll = 0; poll < 10; poll++) {
      task.poll(Steps.puts(poll * 100, 100));
      task.pass(Duration.ofMillis(10));
    }

    assertThat(task.requestIds()).extracting(List::size).containsExactly(1000);
  }

  @Test
  void aQuietWriterBesideABacklogStillLeaves() {
    Steps task = new Steps(FakeCdf.items(1_000_000));
    task.poll(List.of(Change.of(-1, Kind.DELETE, "old", 0)));
    for (int poll = 0; poll < 25; poll++) {
      task.poll(Steps.puts(poll * 500, 500));
      task.pass(Duration.ofMillis(80));
    }

    assertThat(task.requestIds()).contains(List.of(-1));
  }

  @Test
  void oneBusySeriesIsCutToFillEachRequest() {
    Steps task = new Steps(FakeCdf.points(10, 100));
    task.poll(Change.points("s", 250));
    assertThat(task.requestIds()).extracting(List::size).containsExactly(100, 100);
  }

  @ParameterizedTest
  @CsvSource({"10, 1", "50, 3"})
  void aRequestWithAllTheSeriesItMayHaveStillWaitsForItsPoints(int series, int requests) {
    Steps task = new Steps(FakeCdf.points(10, 100));
    for (int time = 0; time < 10; time++) {
      long at = time;
      task.poll(
          IntStream.range(0, series)
              .mapToObj(i -> Change.of(i, Kind.POINTS, "s" + i, at))
              .toList());
    }

    assertThat(task.requestIds()).hasSize(requests).allMatch(ids -> ids.size() == 100);
  }

  @Test
  void requestsAreCutAtTheLimitOnBytes() {
    Steps task = new Steps(FakeCdf.items(1000));
    task.send(Steps.puts(0, 700).stream().map(change -> change.sized(30_000)).toList());
    task.answerAll();

    assertThat(task.requestIds()).extracting(List::size).containsExactly(333, 333, 34);
  }

  @Test
  void aSlowCdfGetsFullRequestsInEveryPlaceWhileTheBufferStaysCapped() {
    long capacity = 4_000_000;
    Steps task = new Steps(FakeCdf.items(1000), capacity, 20);
    int sent = 0;
    for (int round = 0; round < 20; round++) {
      for (; task.hasRoom(); sent += 500) {
        task.poll(Steps.puts(sent, 500));
      }
      assertThat(task.bufferedBytes()).isBetween(capacity * 7 / 8, capacity * 9 / 8);
      assertThat(task.inFlight()).hasSize(FakeCdf.WRITES.concurrency());
      task.pass(Duration.ofSeconds(8));
      task.answer(task.inFlight().get(0));
    }

    assertThat(task.requestIds()).allMatch(ids -> ids.size() == 1000);
  }

  @Test
  void aRequestThatWouldOutgrowTheBufferLeavesWhileThereIsRoomToReadOn() {
    Steps task = new Steps(FakeCdf.items(100_000), 4_000_000, 20);
    for (int sent = 0; task.inFlight().isEmpty(); sent += 500) {
      task.poll(Steps.puts(sent, 500));
    }

    assertThat(task.bufferedBytes()).isGreaterThan(2_000_000);
    assertThat(task.hasRoom()).isTrue();
  }

  @Test
  void manyMoreSeriesThanARequestTakesStillUseEveryPlace() {
    Steps task =
        new Steps(new BatchLimits(FakeCdf.WRITES, 100, 100_000, 39_500_000), 40_000_000, 20);
    for (int sent = 0; task.hasRoom(); sent += 50) {
      task.poll(Steps.puts(sent, 50).stream().map(change -> change.sized(100_000)).toList());
    }

    assertThat(task.inFlight()).hasSize(FakeCdf.WRITES.concurrency());
  }

  @Test
  void aMessageBiggerThanTheBufferStillGoes() {
    Steps task = new Steps(FakeCdf.items(10), 1, 20);
    task.poll(List.of(put(0, "a"), put(1, "b")));
    task.answerAll();

    assertThat(task.committed()).isEqualTo(2);
    assertThat(task.hasRoom()).isTrue();
  }
}
