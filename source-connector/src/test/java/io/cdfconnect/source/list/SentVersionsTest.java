package io.cdfconnect.source.list;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class SentVersionsTest {
  private final SentVersions sent = new SentVersions(9600);

  @Test
  void aReplicaThatLagsCannotBringBackAnOlderVersion() {
    assertThat(sent.admitFromHead(version(1, 20))).isTrue();

    assertThat(sent.admitFromHead(version(1, 10))).isFalse();
    assertThat(sent.admitFromSweep(version(1, 10))).isFalse();
    sent.forgetUntil(15);
    assertThat(sent.admitFromSweep(version(1, 20))).isFalse();
  }

  @Test
  void aMillionChangesAreNotRememberedAndEachIsEmittedOnce() {
    long byHead =
        LongStream.range(0, 1_000_000).filter(id -> sent.admitFromHead(version(id, 5))).count();
    long bySweep =
        LongStream.range(0, 1_000_000).filter(id -> sent.admitFromSweep(version(id, 5))).count();

    assertThat(byHead).isEqualTo(100);
    assertThat(bySweep).isEqualTo(1_000_000 - 100);
    sent.forgetUntil(5);
    assertThat(sent.full()).isFalse();
  }

  private static ListedItem version(long id, long updated) {
    return new ListedItem(id, updated, 0, null);
  }
}
