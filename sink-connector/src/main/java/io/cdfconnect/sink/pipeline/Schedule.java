package io.cdfconnect.sink.pipeline;

import io.cdfconnect.common.client.Budget;
import io.cdfconnect.sink.pipeline.Batcher.Inflow;
import io.cdfconnect.sink.spi.BatchWriter;
import io.cdfconnect.sink.spi.PipelineConfig;
import io.cdfconnect.sink.spi.Reply;
import io.cdfconnect.sink.spi.Write;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * All of a task's state, and every decision on what is sent when.
 *
 * <p>It has no thread, lock or clock, and makes no call: {@link Engine} brings those. So a test can
 * take it through any order of events.
 */
final class Schedule {
  private final Resends resends = new Resends();
  private final BadMessages bad;
  private final Buffer buffer;
  private final Ledger ledger;
  private final Ordering ordering;
  private final Intake intake;
  private final Batcher batcher;
  private final HeldRefusals held;
  private final Settler settler;
  private final ToIntFunction<Budget> concurrency;
  private final Map<Budget, Integer> inFlight = new HashMap<>();
  private final Backlog backlog;
  private boolean finishing;

  Schedule(PipelineConfig config, ToIntFunction<Budget> concurrency, long now) {
    ReadyGroups ready = new ReadyGroups();
    buffer = new Buffer(config.bufferBytes());
    ledger = new Ledger(buffer);
    bad = new BadMessages(ledger);
    ordering = new Ordering(ledger, ready, resends::add);
    intake = new Intake(ledger, buffer, ordering, bad);
    batcher = new Batcher(ready, ordering, buffer, config.linger());
    held = new HeldRefusals(resends, config.maxRefusals());
    settler = new Settler(ordering, resends, held, bad);
    this.concurrency = concurrency;
    backlog = new Backlog(config.linger(), now);
  }

  void assign(Collection<TopicPartition> partitions) {
    partitions.forEach(ledger::assign);
  }

  /** Forgets the partitions' work. What is in flight is forgotten when it is settled. */
  void revoke(Collection<TopicPartition> partitions) {
    partitions.forEach(ledger::revoke);
    intake.dropRevoked();
    bad.dropRevoked();
    held.dissolveRevoked();
    resends.dissolveRevoked();
    ordering.dropRevoked();
    resends.wakePatient(ordering::oldestSequence);
  }

  /** Takes one poll's records. */
  void accept(Poll poll) {
    intake.add(poll);
    backlog.note(poll);
  }

  /** Whether Connect may hand over more. */
  boolean hasRoom() {
    return intake.hasRoom();
  }

  /** How much Connect may hand over before {@link #hasRoom} has to be asked again. */
  Handover.Room room(long now) {
    return intake.room(now);
  }

  /** The next messages to map, if any. Each must come back to {@link #admit}, in order. */
  List<Message> nextToMap() {
    return finishing ? List.of() : intake.nextRun();
  }

  void admit(List<Mapped> run) {
    run.forEach(intake::admit);
  }

  /** The next request that is due and within its budget. It must come back to {@link #settle}. */
  @Nullable Request nextToSend(long now) {
    if (held.releaseExpired(now)) {
      resends.wakePatient(ordering::oldestSequence);
    }
    Request request = resends.next(this::maySend);
    if (request == null) {
      request = batcher.next(this::maySend, inflow(now), now);
    }
    if (request != null) {
      inFlight.merge(request.lane().budget(), 1, Integer::sum);
    }
    return request;
  }

  /**
   * Returns how many points or items CDF stored.
   *
   * @throws org.apache.kafka.connect.errors.ConnectException when CDF refuses everything
   */
  long settle(Request request, Reply<Write> reply, long now) {
    inFlight.computeIfPresent(request.lane().budget(), (budget, n) -> n == 1 ? null : n - 1);
    if (buffer.full()) {
      // Reading is about to go on, so a part-filled request can wait for it.
      backlog.expectMore(now);
    }
    long stored = settler.settle(request, reply, now);
    resends.wakePatient(ordering::oldestSequence);
    return stored;
  }

  BadMessages badMessages() {
    return bad;
  }

  Map<TopicPartition, OffsetAndMetadata> committable(
      Map<TopicPartition, OffsetAndMetadata> delivered) {
    return ledger.committable(delivered);
  }

  /** Maps nothing more, and sends what is mapped without lingering. */
  void finish() {
    finishing = true;
  }

  boolean hasWrites() {
    return !ordering.isEmpty();
  }

  long bufferedBytes() {
    return buffer.used();
  }

  /** Whether more messages are known to be waiting in Kafka. */
  boolean isBehind(long now) {
    return buffer.full() || backlog.isExpected(now);
  }

  private Inflow inflow(long now) {
    if (finishing || (buffer.full() && inFlight.isEmpty() && !intake.canMap())) {
      return Inflow.STOPPED;
    }
    return isBehind(now) || !intake.isEmpty() ? Inflow.BACKLOG : Inflow.LIVE;
  }

  private boolean maySend(BatchWriter<Write> lane) {
    Budget budget = lane.budget();
    return inFlight.getOrDefault(budget, 0) < concurrency.applyAsInt(budget);
  }
}
