package io.cdfconnect.sink.pipeline;

import static io.cdfconnect.sink.SinkHarness.PARTITION;

import io.cdfconnect.sink.spi.BatchLimits;
import io.cdfconnect.sink.spi.Outcome;
import io.cdfconnect.sink.spi.Reply;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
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
    cdf = new FakeCdf(limits);
    task = new Simulation(cdf, bufferBytes, maxRefusals);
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

  List<Request> inFlight() {
    return List.copyOf(task.inFlight);
  }

  void answer(Request request) {
    settle(request, cdf.answer(Simulation.itemsOf(request)));
  }

  void answer(Request request, Outcome outcome) {
    settle(request, Reply.all(outcome));
  }

  void settle(Request request, Reply<Change> reply) {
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
    return task.schedule.hasRoom();
  }

  long bufferedBytes() {
    return task.schedule.bufferedBytes();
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
