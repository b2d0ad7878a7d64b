package io.cdfconnect.sink.pipeline;

import static java.util.Objects.requireNonNull;

import io.cdfconnect.sink.spi.BatchItem;
import io.cdfconnect.sink.spi.BatchLimits;
import io.cdfconnect.sink.spi.BatchWriter;
import io.cdfconnect.sink.spi.BatchWriter.Merge;
import io.cdfconnect.sink.spi.Write;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Successive writes to one identity that travel as one item.
 *
 * <p>Order is kept between groups and not between writes, so a point that merely extends its series
 * costs one hash lookup and an append.
 */
final class Group implements BatchItem<Write> {

  enum State {
    /** Behind a write that it conflicts with. */
    WAITING,
    /** Free to go in the next request of its lane. */
    READY,
    /** Part of a request, and so unchanging: a sender reads it without the lock. */
    TAKEN
  }

  final Line line;
  final BatchWriter<Write> lane;
  State state = State.WAITING;

  /** Set on what a refusal left, so that new writes do not share its fate. */
  boolean sealed;

  /** Set on a half of a refused group, when it has to be tried in a request of its own. */
  @Nullable History alone;

  private final List<Pending> members = new ArrayList<>(2);

  /** The last member's write, kept here because that member has left the CPU's cache. */
  private @Nullable Write newest;

  /** The members before this index are replaced by a later one. */
  private int firstInEffect;

  private long points;
  private long bytes;
  private long heapBytes;
  private long first = Long.MAX_VALUE;
  private long last = Long.MIN_VALUE;

  Group(Line line, BatchWriter<Write> lane, List<Pending> members) {
    this.line = line;
    this.lane = lane;
    reset(members);
  }

  void add(Pending pending, Merge merge) {
    Write write = pending.write();
    if (merge == Merge.REPLACE) {
      firstInEffect = members.size();
      points = 0;
      bytes = write.identityBytes();
    }
    members.add(pending);
    newest = write;
    points += write.points();
    bytes += write.bytes();
    heapBytes += pending.heapShare();
    first = Math.min(first, write.first());
    last = Math.max(last, write.last());
  }

  /** Makes these the members. They must not be a view of the present ones. */
  void reset(List<Pending> newMembers) {
    members.clear();
    heapBytes = 0;
    first = Long.MAX_VALUE;
    last = Long.MIN_VALUE;
    for (Pending pending : newMembers) {
      add(pending, members.isEmpty() ? Merge.REPLACE : lane.merge(last(), pending.write()));
    }
  }

  /** How many members, from the oldest on, fit into a request that holds {@code load} already. */
  int membersThatFit(Load load) {
    BatchLimits limits = lane.limits();
    if (load.hasRoom(limits, points, bytes)) {
      return members.size();
    }
    Group part = new Group(line, lane, members.subList(0, 1));
    int count = 0;
    while (load.hasRoom(limits, part.points, part.bytes)) {
      Pending next = members.get(++count);
      part.add(next, lane.merge(part.last(), next.write()));
    }
    return count;
  }

  boolean overlaps(long from, long to) {
    return first <= to && from <= last;
  }

  List<Pending> members() {
    return members;
  }

  Pending oldest() {
    return members.get(0);
  }

  boolean hasRevoked() {
    return members.stream().anyMatch(pending -> pending.message().revoked());
  }

  @Override
  public List<Write> writes() {
    return new AbstractList<>() {
      @Override
      public Write get(int index) {
        return members.get(firstInEffect + index).write();
      }

      @Override
      public int size() {
        return members.size() - firstInEffect;
      }
    };
  }

  @Override
  public Write last() {
    return requireNonNull(newest);
  }

  long points() {
    return points;
  }

  long bytes() {
    return bytes;
  }

  long heapBytes() {
    return heapBytes;
  }

  long firstTime() {
    return first;
  }

  long lastTime() {
    return last;
  }
}
