package io.cdfconnect.sink.pipeline;

import io.cdfconnect.common.client.Budget;
import io.cdfconnect.sink.pipeline.BadMessages.Letter;
import io.cdfconnect.sink.spi.BatchItem;
import io.cdfconnect.sink.spi.PipelineConfig;
import io.cdfconnect.sink.spi.Reply;
import io.cdfconnect.sink.spi.Write;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.connect.sink.SinkRecord;

/** Takes a {@link Schedule} through single steps, in place of its threads and clock. */
final class Simulation {
  final Schedule schedule;
  final List<Request> inFlight = new ArrayList<>();
  private final FakeCdf cdf;
  private final Map<TopicPartition, OffsetAndMetadata> delivered = new HashMap<>();
  private long now;

  Simulation(FakeCdf cdf, long bufferBytes, int maxRefusals) {
    this.cdf = cdf;
    PipelineConfig config = new PipelineConfig(bufferBytes, Duration.ofMillis(100), maxRefusals);
    schedule = new Schedule(config, Budget::concurrency, now);
  }

  void seek(TopicPartition partition, long offset) {
    schedule.assign(List.of(partition));
    delivered.put(partition, new OffsetAndMetadata(offset));
  }

  long position(TopicPartition partition) {
    return delivered.get(partition).offset();
  }

  void put(TopicPartition partition, List<SinkRecord> records) {
    if (!records.isEmpty()) {
      schedule.accept(Poll.of(records, now));
    }
    seek(partition, position(partition) + records.size());
  }

  List<Mapped> mapRun() {
    return Mapped.by(cdf, schedule.nextToMap(), true);
  }

  void mapAll() {
    for (List<Mapped> run = mapRun(); !run.isEmpty(); run = mapRun()) {
      schedule.admit(run);
    }
  }

  void pass(Duration time) {
    now += time.toNanos();
  }

  /** Sends every request that is due. */
  void dispatch() {
    for (Request next = schedule.nextToSend(now); next != null; next = schedule.nextToSend(now)) {
      cdf.depart(itemsOf(next));
      inFlight.add(next);
    }
  }

  @SuppressWarnings("unchecked") // The fake's writes are all changes.
  void settle(Request request, Reply<Change> reply) {
    inFlight.remove(request);
    cdf.arrive(itemsOf(request));
    schedule.settle(request, (Reply<Write>) (Reply<?>) reply, now);
  }

  /** Delivers the next dead letter, and returns its record, or null. */
  SinkRecord report() {
    Letter letter = schedule.badMessages().next();
    if (letter == null) {
      return null;
    }
    SinkRecord record = letter.record();
    schedule.badMessages().settle(letter);
    return record;
  }

  long committable(TopicPartition partition) {
    return schedule.committable(delivered).get(partition).offset();
  }

  @SuppressWarnings("unchecked") // The fake's writes are all changes.
  static List<BatchItem<Change>> itemsOf(Request request) {
    return (List<BatchItem<Change>>) (List<?>) request.groups;
  }
}
