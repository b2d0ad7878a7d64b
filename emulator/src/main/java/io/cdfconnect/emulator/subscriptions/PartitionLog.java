package io.cdfconnect.emulator.subscriptions;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;

/** The changes of one partition in the last 7 days. Older ones vanish without a sign. */
final class PartitionLog {
  private static final long RETENTION = Duration.ofDays(7).toMillis();

  /** Changes that one request made, which are never split between pages. */
  static final class Group {
    final long number;
    final long time;
    final List<Change> changes = new ArrayList<>();
    int weight;

    Group(long number, long time) {
      this.number = number;
      this.time = time;
    }
  }

  private final NavigableMap<Long, Group> groups = new TreeMap<>();

  void append(long number, long now, Change change) {
    Group group = groups.computeIfAbsent(number, unused -> new Group(number, now));
    group.changes.add(change);
    group.weight += change instanceof Change.Upserted upserted ? upserted.points().size() : 1;
    expire(now);
  }

  Collection<Group> after(long number, long now) {
    expire(now);
    return groups.tailMap(number, false).values();
  }

  /** The position from which the changes made at or after a time follow. */
  long positionAt(long time) {
    for (Group group : groups.descendingMap().values()) {
      if (group.time < time) {
        return group.number;
      }
    }
    return 0;
  }

  private void expire(long now) {
    while (!groups.isEmpty() && groups.firstEntry().getValue().time < now - RETENTION) {
      groups.pollFirstEntry();
    }
  }
}
