package io.cdfconnect.sink.pipeline.batching;

import static java.util.Objects.requireNonNull;

import io.cdfconnect.sink.pipeline.buffer.MemoryBudget;
import io.cdfconnect.sink.spi.BatchWriter;
import io.cdfconnect.sink.spi.BatchWriter.Merge;
import io.cdfconnect.sink.spi.Write;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Successive writes to one identity that travel as one item of a request.
 *
 * <p>Order is kept between items and not between writes, so a point that merely extends its series
 * costs one hash lookup and an append.
 */
public final class MergedWrites implements BatchWriter.BatchItem<Write> {
  /** The heap of an item without its writes, if it has a queue to itself. */
  private static final int OWN_BYTES = 220;

  enum State {
    /** It is behind a write that it conflicts with. */
    WAITING,
    /** It is free to go in its writer's next batch. */
    READY,
    /** It is part of a batch. It does not change, because a sender reads it without the lock. */
    TAKEN
  }

  /** The unsettled items of its identity, oldest first. */
  final List<MergedWrites> queue;

  private final MemoryBudget memory;
  private final BatchWriter<Write> writer;
  private final List<PendingWrite> members = new ArrayList<>(2);
  private State state = State.WAITING;

  /** The halves of an item that CDF did not take are sealed, so new writes escape their fate. */
  private boolean sealed;

  private boolean failing;
  private @Nullable Consumer<MergedWrites> sendAlone;

  /** The last member's write, kept here because that member has left the CPU's cache. */
  private @Nullable Write newest;

  /** The members before this index are replaced by a later one. */
  private int firstInEffect;

  private long bytes;
  private long heapBytes;
  private long firstTime;
  private long lastTime;

  /** Enters the queue at this index. */
  MergedWrites(
      List<MergedWrites> queue, int index, List<PendingWrite> members, MemoryBudget memory) {
    this.queue = queue;
    this.memory = memory;
    this.writer = members.get(0).writer();
    reset(members);
    queue.add(index, this);
    memory.add(OWN_BYTES);
  }

  void leaveQueue() {
    queue.remove(this);
    memory.add(-OWN_BYTES);
  }

  /** How a later write could join this item, which is {@code NEVER} if it cannot. */
  Merge mergeWith(PendingWrite later) {
    boolean open = state != State.TAKEN && !sealed && writer.equals(later.writer());
    return open ? writer.merge(last(), later.write()) : Merge.NEVER;
  }

  void add(PendingWrite pending, Merge merge) {
    Write write = pending.write();
    if (merge == Merge.REPLACE) {
      firstInEffect = members.size();
      bytes = write.identityBytes();
    }
    members.add(pending);
    newest = write;
    bytes += write.bytes();
    heapBytes +=
        pending.heapBytes() + (pending.firstOfMessage() ? pending.message().heapBytes() : 0);
    firstTime = Math.min(firstTime, write.first());
    lastTime = Math.max(lastTime, write.last());
  }

  /** Makes these the members. They must not be a view of the present ones. */
  void reset(List<PendingWrite> newMembers) {
    members.clear();
    heapBytes = OWN_BYTES;
    firstTime = Long.MAX_VALUE;
    lastTime = Long.MIN_VALUE;
    for (PendingWrite pending : newMembers) {
      add(pending, members.isEmpty() ? Merge.REPLACE : writer.merge(last(), pending.write()));
    }
  }

  /** Keeps the oldest members, and puts any others in a new item that waits behind this one. */
  void cut(int keep) {
    if (keep < members.size()) {
      List<PendingWrite> others = members.subList(keep, members.size());
      MergedWrites rest = new MergedWrites(queue, queue.indexOf(this) + 1, others, memory);
      rest.sealed = sealed;
      rest.sendAlone = sendAlone;
      reset(List.copyOf(members.subList(0, keep)));
    }
  }

  /** How many members, from the oldest on, fit into a batch that has so much room left. */
  int membersThatFit(long pointsLeft, long bytesLeft) {
    if (points() <= pointsLeft && bytes <= bytesLeft) {
      return members.size();
    }
    int count = 0;
    long needed = (long) last().identityBytes() + oldest().write().bytes();
    while (count < pointsLeft && needed <= bytesLeft) {
      needed += members.get(++count).write().bytes();
    }
    return count;
  }

  void markReady() {
    state = State.READY;
  }

  /** Makes the item part of a batch, with as many members as that batch has room for. */
  void take(int keep) {
    cut(keep);
    state = State.TAKEN;
    sendAlone = null;
  }

  /** Takes the item out of its batch, to be batched afresh. */
  public void putBack() {
    state = State.WAITING;
    failing = false;
  }

  /** Takes the item out of its batch as two halves. See {@link WriteOrder#halve}. */
  void halve(@Nullable Consumer<MergedWrites> sendHalfAlone) {
    state = State.WAITING;
    sealed = true;
    sendAlone = sendHalfAlone;
    cut(members.size() / 2);
  }

  void setFailing(boolean failing) {
    this.failing = failing;
  }

  /** Whether an earlier item has to settle before this one goes, with the write if one joins it. */
  boolean isHeldBack(@Nullable Write joining) {
    long from = joining == null ? firstTime : Math.min(firstTime, joining.first());
    long to = joining == null ? lastTime : Math.max(lastTime, joining.last());
    for (int i = 0; !equals(queue.get(i)); i++) {
      MergedWrites earlier = queue.get(i);
      if (earlier.failing || (earlier.firstTime <= to && from <= earlier.lastTime)) {
        return true;
      }
    }
    return false;
  }

  @Override
  public List<Write> writes() {
    Write[] writes = new Write[points()];
    Arrays.setAll(writes, i -> members.get(firstInEffect + i).write());
    return Arrays.asList(writes);
  }

  @Override
  public Write last() {
    return requireNonNull(newest);
  }

  /** All the writes, oldest first, including those that a later one replaces. */
  public List<PendingWrite> members() {
    return members;
  }

  public PendingWrite oldest() {
    return members.get(0);
  }

  public boolean hasRevoked() {
    return members.stream().anyMatch(pending -> pending.message().isRevoked());
  }

  /** How many of its writes are in effect. */
  public int points() {
    return members.size() - firstInEffect;
  }

  State state() {
    return state;
  }

  /** Who gets the item when it is free to go, if it must not join its writer's next batch. */
  @Nullable Consumer<MergedWrites> sendAlone() {
    return sendAlone;
  }

  long bytes() {
    return bytes;
  }

  long heapBytes() {
    return heapBytes;
  }
}
