package io.cdfconnect.sink.pipeline.batching;

import static java.util.Objects.requireNonNull;

import io.cdfconnect.sink.spi.BatchItem;
import io.cdfconnect.sink.spi.BatchLimits;
import io.cdfconnect.sink.spi.BatchWriter;
import io.cdfconnect.sink.spi.BatchWriter.Merge;
import io.cdfconnect.sink.spi.Write;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Successive writes to one identity that travel as one item of a request.
 *
 * <p>Order is kept between items and not between writes, so a point that merely extends its series
 * costs one hash lookup and an append.
 */
public final class MergedWrites implements BatchItem<Write> {
  enum State {
    /** It is behind a write that it conflicts with. */
    WAITING,
    /** It is free to go in its writer's next batch. */
    READY,
    /** It is part of a batch. It does not change, because a sender reads it without the lock. */
    TAKEN
  }

  final KeyQueue queue;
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

  private long points;
  private long bytes;
  private long heapBytes;
  private long firstTime;
  private long lastTime;

  MergedWrites(KeyQueue queue, BatchWriter<Write> writer, List<PendingWrite> members) {
    this.queue = queue;
    this.writer = writer;
    reset(members);
  }

  /** How a later write could join this item; {@code NEVER} if it cannot. */
  Merge mergeWith(BatchWriter<Write> laterWriter, Write later) {
    boolean open = state != State.TAKEN && !sealed && writer.equals(laterWriter);
    return open ? writer.merge(last(), later) : Merge.NEVER;
  }

  void add(PendingWrite pending, Merge merge) {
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
    heapBytes += pending.heapBytesWithMessage();
    firstTime = Math.min(firstTime, write.first());
    lastTime = Math.max(lastTime, write.last());
  }

  /** Makes these the members. They must not be a view of the present ones. */
  void reset(List<PendingWrite> newMembers) {
    members.clear();
    heapBytes = KeyQueue.ITEM_BYTES;
    firstTime = Long.MAX_VALUE;
    lastTime = Long.MIN_VALUE;
    for (PendingWrite pending : newMembers) {
      add(pending, members.isEmpty() ? Merge.REPLACE : writer.merge(last(), pending.write()));
    }
  }

  /** Keeps the oldest members, and puts any others in a new item that waits behind this one. */
  void cut(int keep) {
    if (keep < members.size()) {
      MergedWrites rest = new MergedWrites(queue, writer, members.subList(keep, members.size()));
      rest.sealed = sealed;
      rest.sendAlone = sendAlone;
      reset(List.copyOf(members.subList(0, keep)));
      queue.addAfter(this, rest);
    }
  }

  /** How many members, from the oldest on, fit into a batch that has this size already. */
  int membersThatFit(BatchSize size) {
    BatchLimits limits = writer.limits();
    if (size.hasRoom(limits, points, bytes)) {
      return members.size();
    }
    MergedWrites part = new MergedWrites(queue, writer, members.subList(0, 1));
    int count = 0;
    while (size.hasRoom(limits, part.points, part.bytes)) {
      PendingWrite next = members.get(++count);
      part.add(next, writer.merge(part.last(), next.write()));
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

  /** Whether a later write to the identity, in this range of time, has to wait for this item. */
  boolean holdsBack(long from, long to) {
    return failing || (firstTime <= to && from <= lastTime);
  }

  @Override
  public List<Write> writes() {
    return members.subList(firstInEffect, members.size()).stream()
        .map(PendingWrite::write)
        .toList();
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

  public BatchWriter<Write> writer() {
    return writer;
  }

  public long points() {
    return points;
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

  long firstTime() {
    return firstTime;
  }

  long lastTime() {
    return lastTime;
  }
}
