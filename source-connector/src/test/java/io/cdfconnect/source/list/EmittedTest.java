package io.cdfconnect.source.list;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class EmittedTest {
  private final Emitted emitted = new Emitted(9600);

  @Test
  void aReplicaThatLagsCannotBringBackAnOlderVersion() {
    assertThat(emitted.admitFromHead(version(1, 20))).isTrue();

    assertThat(emitted.admitFromHead(version(1, 10))).isFalse();
    assertThat(emitted.admitFromSweep(version(1, 10))).isFalse();
    emitted.forgetUntil(15);
    assertThat(emitted.admitFromSweep(version(1, 20))).isFalse();
  }

  @Test
  void aMillionChangesAreNotRememberedAndEachIsEmittedOnce() {
    long byHead =
        LongStream.range(0, 1_000_000).filter(id -> emitted.admitFromHead(version(id, 5))).count();
    long bySweep =
        LongStream.range(0, 1_000_000).filter(id -> emitted.admitFromSweep(version(id, 5))).count();

    assertThat(byHead).isEqualTo(100);
    assertThat(bySweep).isEqualTo(1_000_000 - 100);
    emitted.forgetUntil(5);
    assertThat(emitted.full()).isFalse();
  }

  private static Entry version(long id, long updated) {
    return new Entry(id, updated, 0, null);
  }
}
