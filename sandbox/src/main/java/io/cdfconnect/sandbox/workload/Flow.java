package io.cdfconnect.sandbox.workload;

import io.cdfconnect.emulator.EmulatedProject;
import io.cdfconnect.sandbox.client.ConnectorConfig;
import io.cdfconnect.sandbox.client.DeadLetter;
import io.cdfconnect.sandbox.client.KafkaClient;
import io.cdfconnect.sandbox.client.TopicReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;

/** One kind of data on its way from Kafka to CDF and back. */
final class Flow implements AutoCloseable {
  private static final int PARTITIONS = 4;

  /** So many changes of a history fit in one request to CDF. */
  private static final int HISTORY_STEP = 50_000;

  private final Kind kind;
  private final EmulatedProject cdf;
  private final KafkaClient kafka;
  private final Optional<ConnectorConfig> sink;
  private final ConnectorConfig source;
  private final Script script;
  private final SinkTopic input;
  private final TopicReader output;
  private final Checker checker;

  Flow(
      Kind kind,
      EmulatedProject cdf,
      KafkaClient kafka,
      Function<String, ConnectorConfig> examples,
      long seed,
      Checker checker) {
    this.kind = kind;
    this.cdf = cdf;
    this.kafka = kafka;
    this.checker = checker;
    this.sink =
        kind instanceof Kind.Sunk sunk
            ? Optional.of(examples.apply(kind.name() + "-sink").with(sunk.sinkSettings()))
            : Optional.empty();
    this.source =
        kind.source(examples)
            .with("exactly.once.support", checker.isExactlyOnce() ? "required" : "requested");
    this.script = new Script(seed, kind.takesDeletes());
    this.input = new SinkTopic(sink.map(config -> config.get("topics")).orElse(""));
    sink.ifPresent(config -> kafka.ensureTopics(config.inputTopics(), PARTITIONS));
    kafka.createTopic(kind.outputTopic(source), PARTITIONS);
    this.output = kafka.reader(kind.outputTopic(source));
    prepareCdf();
  }

  private void prepareCdf() {
    kind.prepare(cdf);
    if (kind instanceof Kind.Sunk sunk) {
      cdf.landings()
          .listen(
              landing ->
                  sunk.landed(landing).ifPresent(change -> checker.landed(change, landing.call())));
    } else if (kind instanceof Kind.Direct direct) {
      for (int left = direct.history(); left > 0; left -= HISTORY_STEP) {
        direct.write(draw(Math.min(left, HISTORY_STEP)), cdf);
      }
    }
  }

  Stream<ConnectorConfig> connectors() {
    return Stream.concat(Stream.of(source), sink.stream());
  }

  boolean isWatched() {
    return kind.isWatched(cdf, source);
  }

  /** Sends the next changes, with the kind's extra ones and with a bad message if asked to. */
  synchronized void tick(boolean extra, boolean bad) {
    if (kind instanceof Kind.Sunk sunk) {
      List<Change> changes = draw(kind.changesPerTick() + (extra ? sunk.extraChangesPerTick() : 0));
      List<ProducerRecord<byte[], byte[]>> records =
          new ArrayList<>(sunk.messages(changes).map(input::good).toList());
      if (bad) {
        List<Input> sorts = sunk.badMessages(changes.get(0).item(), input.badCount());
        records.add(records.size() / 2, input.bad(sorts.get(input.badCount() % sorts.size())));
      }
      kafka.produce(records.stream());
    } else if (kind instanceof Kind.Direct direct) {
      direct.write(draw(kind.changesPerTick()), cdf);
    }
  }

  private List<Change> draw(int count) {
    List<Change> changes = script.next(count);
    changes.forEach(checker::sent);
    return changes;
  }

  synchronized long changesThroughSink() {
    return sink.isPresent() ? checker.changesSent() : 0;
  }

  /** A test of whether the sink has committed, in each partition, all that has been sent by now. */
  BooleanSupplier caughtUp() {
    if (sink.isEmpty()) {
      return () -> true;
    }
    Map<TopicPartition, Long> ends = kafka.endOffsets(sink.get().get("topics"));
    return () -> {
      Map<TopicPartition, Long> committed = kafka.committedOffsets(sink.get().name());
      return ends.entrySet().stream()
          .allMatch(end -> committed.getOrDefault(end.getKey(), 0L) >= end.getValue());
    };
  }

  synchronized Tally tally(List<DeadLetter> deadLetters) {
    output.drain(message -> kind.returned(message).forEach(checker::returned));
    return checker.tally(kind.name(), kind.stored(cdf), input.tally(deadLetters));
  }

  @Override
  public void close() {
    output.close();
  }
}
