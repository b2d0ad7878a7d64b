package io.cdfconnect.sink.pipeline;

import io.cdfconnect.sink.pipeline.Group.State;
import io.cdfconnect.sink.pipeline.Lane.Merge;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The groups that are free to go, by lane. */
final class ReadyGroups {
  private final Map<Lane<Write>, LaneQueue> queues = new HashMap<>();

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

  /** Takes a lane's groups out. They count as waiting until they are added again. */
  void remove(LaneQueue queue) {
    queues.remove(queue.lane);
    for (Group group : queue.groups) {
      group.state = State.WAITING;
      group.line.hasReady = false;
    }
  }

  void clear() {
    List.copyOf(queues.values()).forEach(this::remove);
  }

  private LaneQueue queueOf(Group group) {
    return queues.computeIfAbsent(group.lane, LaneQueue::new);
  }
}
