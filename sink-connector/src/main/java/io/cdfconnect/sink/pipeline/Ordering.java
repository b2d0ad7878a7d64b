package io.cdfconnect.sink.pipeline;

import io.cdfconnect.sink.pipeline.Group.State;
import io.cdfconnect.sink.spi.BatchWriter;
import io.cdfconnect.sink.spi.BatchWriter.Merge;
import io.cdfconnect.sink.spi.Write;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Merges writes into groups, and lets a group go only when no earlier write conflicts with it.
 *
 * <p>A group waits only for groups whose oldest write is older than its own, so the oldest write of
 * all can always go.
 */
final class Ordering {
  private final Map<Object, Line> lines = new HashMap<>();
  private final References references = new References();
  private final Set<Line> blockedByReference = new LinkedHashSet<>();
  private final Ledger ledger;
  private final ReadyGroups ready;
  private final Consumer<Request> halves;

  /** A group that is free to go joins {@code ready}, or if it must go alone, {@code halves}. */
  Ordering(Ledger ledger, ReadyGroups ready, Consumer<Request> halves) {
    this.ledger = ledger;
    this.ready = ready;
    this.halves = halves;
  }

  void add(BatchWriter<Write> lane, Pending pending) {
    track(pending);
    Line line = lines.computeIfAbsent(pending.write().identity(), Line::new);
    if (!joinNewest(line, lane, pending)) {
      line.groups.add(new Group(line, lane, List.of(pending)));
      advance(line);
    }
  }

  private boolean joinNewest(Line line, BatchWriter<Write> lane, Pending pending) {
    int index = line.groups.size() - 1;
    if (index < 0) {
      return false;
    }
    Group group = line.groups.get(index);
    if (group.state == State.TAKEN
        || group.sealed
        || !group.lane.equals(lane)
        || references.block(pending)) {
      return false;
    }
    Write write = pending.write();
    Merge merge = lane.merge(group.last(), write);
    if (merge == Merge.NEVER) {
      return false;
    }
    if (group.state == State.WAITING) {
      group.add(pending, merge);
      return true;
    }
    long from = Math.min(group.firstTime(), write.first());
    long to = Math.max(group.lastTime(), write.last());
    if (line.overlaps(index, from, to)) {
      return false;
    }
    ready.grow(group, pending, merge);
    return true;
  }

  /** Lets the line's waiting groups go, as far as they can. */
  void advance(Line line) {
    for (int i = 0; i < line.groups.size(); i++) {
      Group group = line.groups.get(i);
      if (group.state == State.WAITING && !release(group, i)) {
        return;
      }
    }
  }

  private boolean release(Group group, int index) {
    Line line = group.line;
    History alone = group.alone;
    if ((alone == null && line.hasReady)
        || line.overlaps(index, group.firstTime(), group.lastTime())) {
      return false;
    }
    // Only the oldest member can be blocked: a write that is does not join a group.
    if (references.block(group.oldest())) {
      blockedByReference.add(line);
      return false;
    }
    if (alone == null) {
      ready.add(group);
    } else {
      // A half can outgrow the whole, when it ends in a write that the whole replaced.
      cut(group, group.membersThatFit(new Load()));
      group.state = State.TAKEN;
      group.alone = null;
      halves.accept(new Request(List.of(group), alone));
    }
    return true;
  }

  /** Looks again at the groups that waited for other identities. Call it after writes settle. */
  void advanceBlocked() {
    List<Line> blocked = List.copyOf(blockedByReference);
    blockedByReference.clear();
    blocked.forEach(this::advance);
  }

  /** Leaves the group its oldest members, and puts the others in a group that waits behind it. */
  void cut(Group group, int keep) {
    List<Pending> members = group.members();
    if (keep < members.size()) {
      Group rest = new Group(group.line, group.lane, members.subList(keep, members.size()));
      rest.sealed = group.sealed;
      rest.alone = group.alone;
      group.reset(List.copyOf(members.subList(0, keep)));
      group.line.groups.add(group.line.groups.indexOf(group) + 1, rest);
    }
  }

  /** Puts these writes in the place of the group's only one. */
  void replaceByParts(Group group, List<Write> parts) {
    Pending whole = group.oldest();
    List<Pending> members = new ArrayList<>();
    for (Write part : parts) {
      members.add(
          new Pending(
              part, whole.message(), whole.sequence(), whole.messageShare() / parts.size()));
    }
    members.forEach(this::track);
    untrack(whole);
    group.reset(members);
  }

  /** Settles a taken group's writes. */
  void finish(Group group) {
    group.members().forEach(this::untrack);
    Line line = group.line;
    line.groups.remove(group);
    if (line.groups.isEmpty()) {
      lines.remove(line.identity);
    } else {
      advance(line);
    }
  }

  /** Forgets the writes of revoked partitions, except those in a request. */
  void dropRevoked() {
    ready.clear();
    for (Line line : lines.values()) {
      line.groups.removeIf(group -> group.state == State.WAITING && dropRevoked(group));
    }
    lines.values().removeIf(line -> line.groups.isEmpty());
    lines.values().forEach(this::advance);
  }

  /** Returns whether the group is left empty. */
  private boolean dropRevoked(Group group) {
    List<Pending> kept = new ArrayList<>();
    for (Pending pending : group.members()) {
      if (pending.message().revoked()) {
        untrack(pending);
      } else {
        kept.add(pending);
      }
    }
    group.reset(kept);
    return kept.isEmpty();
  }

  boolean isEmpty() {
    return lines.isEmpty();
  }

  /** The sequence number of the oldest unsettled write. It takes a pass over all identities. */
  long oldestSequence() {
    return lines.values().stream()
        .mapToLong(line -> line.groups.get(0).oldest().sequence())
        .min()
        .orElse(Long.MAX_VALUE);
  }

  private void track(Pending pending) {
    ledger.hold(pending.message(), pending.heapBytes());
    references.add(pending);
  }

  private void untrack(Pending pending) {
    references.remove(pending);
    ledger.release(pending.message(), pending.heapBytes());
  }
}
