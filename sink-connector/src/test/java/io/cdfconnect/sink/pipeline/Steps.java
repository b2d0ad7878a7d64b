package io.cdfconnect.sink.pipeline;

import static io.cdfconnect.sink.SinkHarness.PARTITION;

import io.cdfconnect.common.client.Budget;
import io.cdfconnect.sink.pipeline.retry.Batch;
import io.cdfconnect.sink.spi.BatchLimits;
import io.cdfconnect.sink.spi.BatchWriter.BatchItem;
import io.cdfconnect.sink.spi.Outcome;
import io.cdfconnect.sink.spi.Reply;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.connect.sink.SinkRecord;

/** A {@link Simulation} of one partition, in which the task does all it can after each step. */
final class Steps {
  final FakeCdf cdf;
  private final Simulation task;
  private final List<Long> deadLetters = new ArrayList<>();

  Steps(BatchLimits limits) {
    this(limits, 1 << 25, 20);
  }

  Steps(BatchLimits limits, long bufferBytes, int maxRefusals) {
    this(limits, bufferBytes, maxRefusals, Budget::concurrency);
  }

  Steps(BatchLimits limits, long bufferBytes, int maxRefusals, ToIntFunction<Budget> slots) {
    cdf = new FakeCdf(limits);
    task = new Simulation(cdf, bufferBytes, maxRefusals, slots);
    task.seek(PARTITION, 0);
  }

  /** Puts to distinct keys. */
  static List<Change> puts(int firstId, int count) {
    return IntStream.range(firstId, firstId + count).mapToObj(i -> Change.put(i, "k" + i)).toList();
  }

  static NavigableMap<Long, Integer> slots(long slot, int value) {
    return new TreeMap<>(Map.of(slot, value));
  }

  /** One poll, with a message for each change. No time passes. */
  void poll(List<Change> changes) {
    pollMessages(changes.stream().map(List::of).toList());
  }

  /** One poll, and then the linger. */
  void send(List<Change> changes) {
    poll(changes);
    pass(Duration.ofMillis(100));
  }

  void send(Change... changes) {
    send(List.of(changes));
  }

  /** One message that holds all the changes, and then the linger. */
  void sendTogether(List<Change> changes) {
    pollMessages(List.of(changes));
    pass(Duration.ofMillis(100));
  }

  void pass(Duration time) {
    task.pass(time);
    proceed();
  }

  List<Batch> inFlight() {
    return List.copyOf(task.inFlight);
  }

  void answer(Batch request) {
    settle(request, cdf.answer(Simulation.itemsOf(request)));
  }

  void answer(Batch request, Outcome outcome) {
    settle(request, Reply.all(outcome));
  }

  void settle(Batch request, Reply<Change> reply) {
    task.settle(request, reply);
    proceed();
  }

  /** Answers requests, oldest first, until no more come within the linger. */
  void answerAll() {
    while (!task.inFlight.isEmpty()) {
      answer(task.inFlight.get(0));
      if (task.inFlight.isEmpty()) {
        pass(Duration.ofMillis(100));
      }
    }
  }

  /**
   * Lets the time pass, and answers the requests that were in flight. A fault strikes the whole of
   * a request that holds a troubled change, and "not ready" only that change's item.
   */
  void roundTrip(Duration time, Predicate<Change> troubled, Outcome trouble) {
    List<Batch> sent = inFlight();
    pass(time);
    for (Batch batch : sent) {
      Map<Boolean, List<BatchItem<Change>>> byTrouble =
          Simulation.itemsOf(batch).stream()
              .collect(Collectors.partitioningBy(i -> i.writes().stream().anyMatch(troubled)));
      if (trouble.equals(FakeCdf.FAULT) && !byTrouble.get(true).isEmpty()) {
        answer(batch, trouble);
      } else {
        Reply<Change> reply = cdf.answer(byTrouble.get(false));
        byTrouble.get(true).forEach(item -> reply.with(item, trouble));
        settle(batch, reply);
      }
    }
  }

  /** The ids of the changes in each request so far. */
  List<List<Integer>> requestIds() {
    return cdf.requests().stream().map(r -> r.stream().map(Change::id).toList()).toList();
  }

  /** The offsets reported so far. */
  List<Long> deadLetters() {
    report();
    return deadLetters;
  }

  long committed() {
    return task.committable(PARTITION);
  }

  boolean hasRoom() {
    return task.state.unmapped.hasRoom();
  }

  long bufferedBytes() {
    return task.state.memory.used();
  }

  private void pollMessages(List<List<Change>> messages) {
    List<SinkRecord> records = new ArrayList<>();
    for (List<Change> message : messages) {
      long offset = task.position(PARTITION) + records.size();
      records.add(new SinkRecord(PARTITION.topic(), 0, null, null, null, message, offset));
    }
    task.put(PARTITION, records);
    proceed();
  }

  private void proceed() {
    task.mapAll();
    task.dispatch();
    report();
  }

  private void report() {
    for (SinkRecord letter = task.report(); letter != null; letter = task.report()) {
      deadLetters.add(letter.kafkaOffset());
    }
  }
}
