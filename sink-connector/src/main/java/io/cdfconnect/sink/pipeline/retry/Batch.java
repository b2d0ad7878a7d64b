package io.cdfconnect.sink.pipeline.retry;

import io.cdfconnect.common.client.Budget;
import io.cdfconnect.common.client.RetryPolicy;
import io.cdfconnect.common.client.TransientFault;
import io.cdfconnect.sink.pipeline.batching.MergedWrites;
import io.cdfconnect.sink.spi.BatchWriter;
import io.cdfconnect.sink.spi.Write;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Items of one writer that go to CDF in one request, with what earlier tries have shown about them.
 * Each further try is a new batch that is derived from this one.
 */
public final class Batch {
  /** How much suspicion lies on a batch. Each rank backs off apart from the others. */
  public enum Rank {
    NEW,
    RESEND,
    /** It has failed three times, which only a batch that is not halved can. */
    STUCK
  }

  /** Whether a batch waits until every earlier write has settled. */
  enum Waiting {
    NO,
    /** It is part of a batch that CDF refused for a missing target. */
    AS_SUSPECT,
    /** Its only item was refused for a missing target. */
    AS_CULPRIT
  }

  private final List<MergedWrites> items;
  private final long sequence;

  /** All the batches that came of one first request share this. */
  private AtomicBoolean refusalBelieved = new AtomicBoolean();

  /** The two halves of one batch have the same object here. */
  private Object split = new Object();

  private Waiting waiting = Waiting.NO;
  private boolean resend;
  private boolean urgent;
  private int faults;
  private long firstFaultNanos;
  private long dueNanos;

  public Batch(List<MergedWrites> items) {
    this.items = List.copyOf(items);
    this.sequence = items.stream().mapToLong(i -> i.oldest().sequence()).min().orElseThrow();
  }

  /** A batch with the same history and other items. */
  Batch with(List<MergedWrites> others) {
    Batch copy = new Batch(others);
    copy.refusalBelieved = refusalBelieved;
    copy.split = split;
    copy.waiting = waiting;
    copy.resend = resend;
    copy.urgent = urgent;
    copy.faults = faults;
    copy.firstFaultNanos = firstFaultNanos;
    copy.dueNanos = dueNanos;
    return copy;
  }

  /** The next try of items for which CDF gave an answer. */
  Batch resend(List<MergedWrites> some) {
    Batch next = with(some);
    next.urgent = resend;
    next.resend = true;
    next.faults = 0;
    return next;
  }

  /**
   * The next try of items that met a transient fault, which is due after a backoff.
   *
   * @throws io.cdfconnect.common.client.FatalException when the retry timeout has passed
   */
  Batch retry(List<MergedWrites> some, TransientFault fault, RetryPolicy policy, long now) {
    Batch next = resend(some);
    next.urgent = false;
    next.faults = faults + 1;
    next.firstFaultNanos = faults == 0 ? now : firstFaultNanos;
    Duration elapsed = Duration.ofNanos(now - next.firstFaultNanos);
    next.dueNanos = now + policy.afterFault("A write", fault, next.faults, elapsed).toNanos();
    return next;
  }

  /** The history that the halves of this batch start with. They are due at {@code due}. */
  Batch forHalves(Waiting halvesWaiting, long due) {
    Batch half = withWaiting(halvesWaiting);
    half.split = new Object();
    half.urgent = urgent || faults > 0;
    half.faults = Math.min(faults, 1);
    half.dueNanos = due;
    return half;
  }

  Batch withWaiting(Waiting how) {
    Batch copy = with(items);
    copy.waiting = how;
    return copy;
  }

  /** The last try of a batch that is held, after which a refusal is believed. */
  Batch heldUntil(long due) {
    Batch copy = with(items);
    copy.refusalBelieved = new AtomicBoolean(true);
    copy.dueNanos = due;
    return copy;
  }

  void markPartlyStored() {
    refusalBelieved.set(true);
  }

  /** Whether an unrecognised refusal can be blamed on the items, and not on CDF or the config. */
  boolean isRefusalBelieved() {
    return refusalBelieved.get();
  }

  public List<MergedWrites> items() {
    return items;
  }

  public BatchWriter<Write> writer() {
    return items.get(0).oldest().writer();
  }

  Budget budget() {
    return writer().limits().budget();
  }

  public Rank rank() {
    return !resend ? Rank.NEW : faults < 3 ? Rank.RESEND : Rank.STUCK;
  }

  public boolean hasRevoked() {
    return items.stream().anyMatch(MergedWrites::hasRevoked);
  }

  /** If it holds writes of a revoked partition, puts its items back and returns true. */
  boolean dissolveIfRevoked() {
    boolean revoked = hasRevoked();
    if (revoked) {
      items.forEach(MergedWrites::putBack);
    }
    return revoked;
  }

  /** The sequence number of its oldest write. */
  long sequence() {
    return sequence;
  }

  /** How many transient faults it has met in a row. */
  int faults() {
    return faults;
  }

  Waiting waiting() {
    return waiting;
  }

  /** Whether it continues a search for a culprit, and so goes before other resends. */
  boolean isUrgent() {
    return urgent;
  }

  /** Whether its backoff, or the time for which it is held, is over. */
  boolean hasWaited(long now) {
    return now - dueNanos >= 0;
  }

  boolean isOtherHalfOf(Batch half) {
    return split.equals(half.split);
  }
}
