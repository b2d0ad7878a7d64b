package io.cdfconnect.sink.pipeline;

import io.cdfconnect.common.client.Budget;
import io.cdfconnect.common.client.RetryPolicy;
import io.cdfconnect.common.metrics.TaskMetrics;
import io.cdfconnect.sink.pipeline.buffer.RecordRetention;
import io.cdfconnect.sink.pipeline.dlq.BadMessages;
import io.cdfconnect.sink.pipeline.intake.MappingChunk;
import io.cdfconnect.sink.pipeline.retry.Batch;
import io.cdfconnect.sink.spi.BatchWriter.BatchItem;
import io.cdfconnect.sink.spi.PipelineConfig;
import io.cdfconnect.sink.spi.Reply;
import io.cdfconnect.sink.spi.Write;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToIntFunction;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.connect.sink.SinkRecord;

/** Takes a {@link PipelineState} through single steps, in place of its threads and clock. */
final class Simulation {
  final PipelineState state;
  final List<Batch> inFlight = new ArrayList<>();
  private final FakeCdf cdf;
  private final RecordRetention retention = new RecordRetention(true, Map.of());
  private final Map<TopicPartition, OffsetAndMetadata> delivered = new HashMap<>();
  private MappingChunk beingMapped;
  private long now;

  Simulation(FakeCdf cdf, long bufferBytes, int maxRefusals, ToIntFunction<Budget> slots) {
    this.cdf = cdf;
    PipelineConfig config = new PipelineConfig(bufferBytes, Duration.ofMillis(100), maxRefusals);
    RetryPolicy policy = new RetryPolicy(-1, new TaskMetrics(), new Random(0));
    state = new PipelineState(config, slots, policy, now);
  }

  void seek(TopicPartition partition, long offset) {
    state.assign(List.of(partition));
    delivered.put(partition, new OffsetAndMetadata(offset));
  }

  long position(TopicPartition partition) {
    return delivered.get(partition).offset();
  }

  void put(TopicPartition partition, List<SinkRecord> records) {
    if (!records.isEmpty()) {
      state.accept(retention.receive(records), now);
    }
    seek(partition, position(partition) + records.size());
  }

  /** Admits the chunk that was being mapped and maps the next. Returns whether there was one. */
  boolean mapChunk() {
    if (beingMapped != null) {
      state.unmapped.admit(beingMapped);
    }
    beingMapped = state.nextToMap();
    if (beingMapped != null) {
      beingMapped.mapWith(cdf);
    }
    return beingMapped != null;
  }

  void mapAll() {
    if (mapChunk()) {
      mapAll();
    }
  }

  void pass(Duration time) {
    now += time.toNanos();
  }

  /** Sends every request that is due. */
  void dispatch() {
    for (Batch next = state.nextToSend(now); next != null; next = state.nextToSend(now)) {
      cdf.depart(itemsOf(next));
      inFlight.add(next);
    }
  }

  @SuppressWarnings("unchecked") // The fake's writes are all changes.
  void settle(Batch request, Reply<Change> reply) {
    inFlight.remove(request);
    cdf.arrive(itemsOf(request));
    state.settle(request, (Reply<Write>) (Reply<?>) reply, now);
  }

  /** Delivers the next dead letter, and returns its record, or null. */
  SinkRecord report() {
    BadMessages.DeadLetter letter = state.bad.next();
    if (letter == null) {
      return null;
    }
    SinkRecord record = letter.message().content();
    letter.settle();
    return record;
  }

  long committable(TopicPartition partition) {
    return state.offsets.committable(delivered).get(partition).offset();
  }

  @SuppressWarnings("unchecked") // The fake's writes are all changes.
  static List<BatchItem<Change>> itemsOf(Batch request) {
    return (List<BatchItem<Change>>) (List<?>) request.items();
  }
}
