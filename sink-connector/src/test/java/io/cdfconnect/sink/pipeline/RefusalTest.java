package io.cdfconnect.sink.pipeline;

import static io.cdfconnect.sink.pipeline.Change.put;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cdfconnect.sink.pipeline.Change.Flaw;
import io.cdfconnect.sink.pipeline.Change.Kind;
import io.cdfconnect.sink.pipeline.retry.Batch;
import io.cdfconnect.sink.spi.Outcome;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What follows when CDF fails or refuses a request. */
class RefusalTest {
  private final Steps task = new Steps(FakeCdf.items(1000));

  @Test
  void afterAPartialFailureOnlyTheFailedItemsAreResent() {
    task.send(Steps.puts(0, 6));
    Batch first = task.inFlight().get(0);
    task.settle(first, task.cdf.answer(Simulation.itemsOf(first), i -> i.last().id() % 3 == 0));
    task.pass(Duration.ofMillis(100));
    task.answerAll();

    assertThat(task.requestIds()).containsExactly(List.of(0, 1, 2, 3, 4, 5), List.of(0, 3));
  }

  @ParameterizedTest
  @CsvSource({
    "NAMED, 500, 1",
    "UNNAMED, 0, 20",
    "UNNAMED, 999, 20",
    "UNEXPLAINED, 0, 21",
    "UNEXPLAINED, 617, 21",
    "MISSING_TARGET, 0, 21",
    "MISSING_TARGET, 999, 21"
  })
  void oneBadItemInAThousandIsFoundInFewRequests(Flaw flaw, int bad, int mostExtraRequests) {
    List<Change> changes = new ArrayList<>(Steps.puts(0, 1000));
    changes.set(bad, changes.get(bad).with(flaw));
    task.send(changes);
    task.answerAll();

    assertThat(task.cdf.content()).hasSize(999);
    assertThat(task.deadLetters()).containsExactly((long) bad);
    assertThat(task.committed()).isEqualTo(1000);
    assertThat(task.requestIds().size() - 1).isLessThanOrEqualTo(mostExtraRequests);
  }

  @ParameterizedTest
  @CsvSource({"NAMED", "UNNAMED"})
  void aGoodMessageDoesNotShareTheFateOfTheBadOneThatReplacedIt(Flaw flaw) {
    task.send(put(1, "k"), put(2, "k").with(flaw));
    task.answerAll();

    assertThat(task.cdf.content()).containsExactly(Map.entry("k", Steps.slots(0, 1)));
    assertThat(task.deadLetters()).containsExactly(1L);
  }

  @Test
  void theGoodPointsOfARefusedMessageAreStored() {
    List<Change> points = new ArrayList<>(Change.points("s", 1000));
    points.set(0, points.get(0).with(Flaw.UNNAMED));
    task.sendTogether(points);
    task.answerAll();

    assertThat(task.cdf.content().get("s")).hasSize(999);
    assertThat(task.deadLetters()).containsExactly(0L);
  }

  @Test
  void aMessageWithSeveralBadItemsIsReportedOnce() {
    task.sendTogether(
        List.of(
            put(0, "a").with(Flaw.UNMAPPABLE),
            put(1, "b").with(Flaw.NAMED),
            put(2, "c").with(Flaw.TOO_BIG),
            put(3, "d")));
    task.answerAll();

    assertThat(task.cdf.content()).containsOnlyKeys("d");
    assertThat(task.deadLetters()).containsExactly(0L);
  }

  @Test
  void anEdgeThatOvertookItsNodeIsTriedAgainOnceTheNodeIsStored() {
    task.send(put(0, "n"));
    task.send(Change.link(1, "n"));
    task.answer(task.inFlight().get(1));
    assertThat(task.inFlight()).hasSize(1);

    task.answerAll();
    assertThat(task.cdf.content()).containsOnlyKeys("n", "link to n");
    assertThat(task.deadLetters()).isEmpty();
  }

  @Test
  void aLoneUnexplainedRefusalIsHeldUntilAnotherWriteSucceeds() {
    task.send(put(0, "a").with(Flaw.UNEXPLAINED));
    task.answerAll();
    assertThat(task.deadLetters()).isEmpty();
    assertThat(task.committed()).isZero();

    task.send(put(1, "b"));
    task.answerAll();
    assertThat(task.requestIds()).containsExactly(List.of(0), List.of(1), List.of(0));
    assertThat(task.deadLetters()).containsExactly(0L);
    assertThat(task.committed()).isEqualTo(2);
  }

  @Test
  void aHeldWriteIsStoredWhenTheQuotaWasAtFault() {
    task.send(put(0, "a"));
    task.answer(task.inFlight().get(0), Outcome.Kind.UNEXPLAINED.because("400"));
    task.send(put(1, "b"));
    task.answerAll();

    assertThat(task.cdf.content()).containsOnlyKeys("a", "b");
    assertThat(task.deadLetters()).isEmpty();
  }

  @Test
  void aHeldWriteIsReportedAfterAMinute() {
    task.send(put(0, "a").with(Flaw.UNEXPLAINED));
    task.answerAll();
    task.pass(Duration.ofSeconds(55));
    task.answerAll();
    assertThat(task.deadLetters()).isEmpty();

    task.pass(Duration.ofSeconds(5));
    task.answerAll();
    assertThat(task.deadLetters()).containsExactly(0L);
  }

  @Test
  void aDeleteThatSucceedsDoesNotShowThatThereIsRoomForWrites() {
    task.send(put(0, "a").with(Flaw.UNEXPLAINED));
    task.answerAll();
    task.send(Change.of(1, Kind.DELETE, "b", 0));
    task.answerAll();

    assertThat(task.deadLetters()).isEmpty();
  }

  @Test
  void aWriteThatSucceedsDoesNotShowThatThereIsRoomForDeletes() {
    task.send(Change.of(0, Kind.DELETE, "a", 0).with(Flaw.UNEXPLAINED));
    task.answerAll();

    task.send(put(1, "b"));
    task.answerAll();

    assertThat(task.deadLetters()).isEmpty();
  }

  @Test
  void oneMessageOfManyRefusedItemsCountsOnceAndIsHeldAfterFewRequests() {
    task.sendTogether(unexplained(1000));
    task.answerAll();
    assertThat(task.requestIds()).hasSizeLessThan(100);

    task.pass(Duration.ofSeconds(60));
    task.answerAll();

    assertThat(task.deadLetters()).containsExactly(0L);
    assertThat(task.committed()).isEqualTo(1);
  }

  @Test
  void aRefusalOfEverythingSoonFailsTheTaskWithNothingReported() {
    task.send(unexplained(3000));

    assertThatThrownBy(task::answerAll)
        .hasMessageContaining("refused 20 messages in a row")
        .hasMessageContaining("cdf.max.consecutive.refusals")
        .hasMessageEndingWith("unexplained");
    assertThat(task.deadLetters()).isEmpty();
    assertThat(task.committed()).isZero();
    assertThat(task.requestIds()).hasSizeLessThan(150);
  }

  @Test
  void withoutALimitARefusalOfEverythingIsOnlyHeld() {
    Steps unlimited = new Steps(FakeCdf.items(1000), 1 << 25, 0);
    unlimited.send(unexplained(50));
    unlimited.answerAll();

    assertThat(unlimited.deadLetters()).isEmpty();
    assertThat(unlimited.committed()).isZero();
  }

  @Test
  void aRunOfBadMessagesAmongGoodOnesDoesNotFailTheTask() {
    List<Change> changes = new ArrayList<>(unexplained(60));
    changes.addAll(Steps.puts(60, 940));
    task.send(changes);
    task.answerAll();

    assertThat(task.deadLetters()).hasSize(60);
    assertThat(task.cdf.content()).hasSize(940);
  }

  @Test
  void aSlowRefusalOfEverythingInBigMessagesAlsoFailsTheTaskWithNothingReported() {
    for (int message = 0; message < 20; message++) {
      task.sendTogether(unexplained(message * 1000, 1000));
    }

    assertThatThrownBy(
            () -> {
              for (int request = 0; request < 2000; request++) {
                task.pass(Duration.ofSeconds(8));
                task.answer(task.inFlight().get(0));
              }
            })
        .hasMessageContaining("refused 20 messages in a row");
    assertThat(task.deadLetters()).isEmpty();
  }

  private static List<Change> unexplained(int count) {
    return unexplained(0, count);
  }

  private static List<Change> unexplained(int firstId, int count) {
    return Steps.puts(firstId, count).stream()
        .map(change -> change.with(Flaw.UNEXPLAINED))
        .toList();
  }
}
