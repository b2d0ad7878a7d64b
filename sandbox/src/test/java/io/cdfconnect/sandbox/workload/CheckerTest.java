package io.cdfconnect.sandbox.workload;

import static org.assertj.core.api.Assertions.assertThat;

import io.cdfconnect.emulator.control.Landings;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Plants outcomes for one item, which was sent at version 1 and then at version 2. */
class CheckerTest {
  private static final String FROZEN = "frozen";
  private static final String OTHER = "other";

  private final UnfencedWriters unfenced = new UnfencedWriters(Duration.ofSeconds(5));
  private final Checker checker = new Checker(unfenced, true);

  CheckerTest() {
    unfenced.froze(FROZEN, nanos(100), nanos(110));
    checker.sent(new Change(0, 1));
    checker.sent(new Change(0, 2));
  }

  private static long nanos(double seconds) {
    return (long) (seconds * 1e9);
  }

  private void land(int version, String worker, double arrived, double landed) {
    checker.landed(
        new Change(0, version), new Landings.Call(worker, nanos(arrived), nanos(landed)));
  }

  private Tally tally(int stored, int... returned) {
    Arrays.stream(returned).forEach(version -> checker.returned(new Change(0, version)));
    return checker.tally(
        "items", Stream.of(new Change(0, stored)), new Tally.Messages(2, 0, 0, List.of()));
  }

  private static void assertUntraced(Tally tally) {
    assertThat(tally.traced()).isEmpty();
    assertThat(tally.inCdf().total()).isEqualTo(1);
    assertThat(tally.untraced()).hasSize(1);
    assertThat(tally.isRight()).isFalse();
  }

  @Test
  void aWriteThatLandedAfterItsTimeoutIsTraced() {
    land(2, OTHER, 16, 16);
    land(1, OTHER, 10, 18);

    Tally tally = tally(1, 2, 1);

    assertThat(tally.traced()).map(StaleValue::cause).containsExactly(StaleValue.Cause.TIMED_OUT);
    assertThat(tally.isRight()).isTrue();
  }

  @Test
  void aWriteFromAWorkerThatHasJustResumedIsTraced() {
    land(2, OTHER, 107, 107);
    land(1, FROZEN, 110.5, 110.5);

    Tally tally = tally(1, 2, 1);

    assertThat(tally.traced()).map(StaleValue::cause).containsExactly(StaleValue.Cause.FROZEN);
    assertThat(tally.isRight()).isTrue();
  }

  @Test
  void aDeleteThatLandedAfterItsTimeoutIsTraced() {
    land(2, OTHER, 16, 16);
    land(Change.DELETED, OTHER, 10, 18);

    Tally tally = tally(Change.DELETED, 2, Change.DELETED);

    assertThat(tally.traced()).hasSize(1);
    assertThat(tally.isRight()).isTrue();
  }

  @Test
  void aSlowWriteThatLandedLastWithinItsTimeoutFailsTheRun() {
    land(2, OTHER, 13, 13);
    land(1, FROZEN, 10, 14);

    assertUntraced(tally(1, 2, 1));
  }

  @Test
  void aLateWriteDoesNotExcuseANewestChangeThatNeverLanded() {
    land(1, OTHER, 10, 18);

    assertUntraced(tally(1, 1));
  }

  @Test
  void aLateWriteDoesNotExcuseAnOrdinaryWriteThatWasOutOfOrderBeforeIt() {
    land(2, OTHER, 16, 16);
    land(1, OTHER, 17, 17);
    land(1, OTHER, 10, 18);

    assertUntraced(tally(1, 2, 1));
  }

  @Test
  void aLateWriteDoesNotExcuseTheLossOfWhatItWrote() {
    land(2, OTHER, 16, 16);
    land(1, OTHER, 10, 18);

    assertUntraced(tally(Change.DELETED));
  }

  @Test
  void aFreezeDoesNotExcuseTheOtherWorker() {
    land(2, OTHER, 107, 107);
    land(1, OTHER, 110.5, 110.5);

    assertUntraced(tally(1, 2, 1));
  }

  @Test
  void aFreezeDoesNotExcuseAWriteLongAfterIt() {
    land(2, OTHER, 107, 107);
    land(1, FROZEN, 121, 121);

    assertUntraced(tally(1, 2, 1));
  }

  @Test
  void aFreezeDoesNotExcuseAWriteBeforeIt() {
    land(2, OTHER, 101, 101);
    land(1, FROZEN, 99, 103);

    assertUntraced(tally(1, 2, 1));
  }

  @Test
  void aFreezeDoesNotExcuseAWorkerThatReordersItsOwnWrites() {
    land(2, FROZEN, 110.2, 110.2);
    land(1, FROZEN, 110.5, 110.5);

    assertUntraced(tally(1, 2, 1));
  }

  @Test
  void aTopicMustEndAtATracedValueAsCdfDoes() {
    land(2, OTHER, 16, 16);
    land(1, OTHER, 10, 18);

    Tally tally = tally(1, 2);

    assertThat(tally.inKafka()).isEqualTo(new Tally.Faults(0, 1, 0));
    assertThat(tally.isRight()).isFalse();
  }

  @Test
  void aChangeMayComeBackAsOftenAsItLandedAndNoMore() {
    land(2, OTHER, 10, 10);
    land(2, OTHER, 11, 11);
    assertThat(tally(2, 2, 2).isRight()).isTrue();

    Tally tally = tally(2, 2);

    assertThat(tally.duplicates()).hasValue(1);
    assertThat(tally.isRight()).isFalse();
  }
}
