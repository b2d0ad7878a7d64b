package io.cdfconnect.sink.pipeline;

import io.cdfconnect.sink.pipeline.Group.State;
import io.cdfconnect.sink.spi.BatchWriter;
import io.cdfconnect.sink.spi.BatchWriter.Merge;
import io.cdfconnect.sink.spi.Write;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;

/** The groups that are free to go, by lane. */
final class ReadyGroups {
  private final Map<BatchWriter<Write>, LaneQueue> queues = new HashMap<>();

  void add(Group group) {
    group.state = State.READY;
    group.line.hasReady = true;
    queueOf(group).add(group);
  }

  /** Adds a write to a group that is ready already. */
  void grow(Group group, Pending pending, Merge merge) {
    Load load = queueOf(group).load;
    load.remove(group);
    group.add(pending, merge);
    load.add(group);
  }

  /** One queue for each lane that has a ready group. */
  Collection<LaneQueue> queues() {
    return queues.values();
  }

  /** Takes the first of a lane's groups, for a request. */
  Group takeFirst(LaneQueue queue) {
    Group group = queue.removeFirst();
    group.state = State.TAKEN;
    group.line.hasReady = false;
    if (queue.groups.isEmpty()) {
      queues.remove(queue.lane);
    }
    return group;
  }

  /** Makes every group wait until it is added again. */
  void clear() {
    for (LaneQueue queue : queues.values()) {
      for (Group group : queue.groups) {
        group.state = State.WAITING;
        group.line.hasReady = false;
      }
    }
    queues.clear();
  }

  private LaneQueue queueOf(Group group) {
    return queues.computeIfAbsent(group.lane, LaneQueue::new);
  }
}
