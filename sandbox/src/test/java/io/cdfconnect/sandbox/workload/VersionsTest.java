package io.cdfconnect.sandbox.workload;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class VersionsTest {
  private static Versions after(Change... changes) {
    Versions versions = new Versions();
    for (Change change : changes) {
      versions.apply(change);
    }
    return versions;
  }

  private final Versions sent =
      after(
          new Change(0, 1),
          new Change(1, 2),
          new Change(2, 3),
          new Change(1, 4),
          new Change(2, Change.DELETED));

  @Test
  void repeatsAndSkippedOlderVersionsAreNoFault() {
    Versions actual = after(new Change(0, 1), new Change(0, 1), new Change(1, 4));

    assertThat(sent.faultsOf(actual)).isEqualTo(new Tally.Faults(0, 0, 0));
  }

  @Test
  void aMissingItemAnOldValueThatCameLastAndAMissedDeleteAreEachCounted() {
    Versions actual = after(new Change(1, 4), new Change(1, 2), new Change(2, 3));

    assertThat(sent.faultsOf(actual)).isEqualTo(new Tally.Faults(1, 1, 1));
  }
}
