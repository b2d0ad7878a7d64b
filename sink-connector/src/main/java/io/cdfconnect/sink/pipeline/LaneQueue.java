package io.cdfconnect.sink.pipeline;

import io.cdfconnect.sink.spi.BatchWriter;
import io.cdfconnect.sink.spi.Write;
import java.util.ArrayDeque;
import java.util.Deque;

/** The ready groups of one lane, in the order in which they became ready. */
final class LaneQueue {
  final BatchWriter<Write> lane;
  final Deque<Group> groups = new ArrayDeque<>();
  final Load load = new Load();

  /** When the message arrived that the linger is counted from. */
  long oldestNanos;

  LaneQueue(BatchWriter<Write> lane) {
    this.lane = lane;
  }

  void add(Group group) {
    long arrived = group.oldest().message().arrivedNanos;
    if (groups.isEmpty() || arrived - oldestNanos < 0) {
      oldestNanos = arrived;
    }
    groups.add(group);
    load.add(group);
  }

  /** The order is nearly that of arrival, so the next group stands in for the oldest. */
  Group removeFirst() {
    Group group = groups.removeFirst();
    load.remove(group);
    if (!groups.isEmpty()) {
      oldestNanos = groups.getFirst().oldest().message().arrivedNanos;
    }
    return group;
  }
}
