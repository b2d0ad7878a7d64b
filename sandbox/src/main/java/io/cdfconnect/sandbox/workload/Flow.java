package io.cdfconnect.sandbox.workload;

import io.cdfconnect.emulator.EmulatedProject;
import io.cdfconnect.sandbox.client.ConnectorConfig;
import io.cdfconnect.sandbox.client.KafkaClient;
import io.cdfconnect.sandbox.client.TopicReader;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.Stream;

/** One kind of data on its way from Kafka to CDF and back, with a record of what was sent. */
final class Flow implements AutoCloseable {
  private static final int PARTITIONS = 4;

  private final Kind kind;
  private final EmulatedProject cdf;
  private final KafkaClient kafka;
  private final Optional<ConnectorConfig> sink;
  private final ConnectorConfig source;
  private final Script script;
  private final TopicReader output;
  private final Versions sent = new Versions();
  private final Versions returned = new Versions();

  Flow(
      Kind kind,
      EmulatedProject cdf,
      KafkaClient kafka,
      Function<String, ConnectorConfig> examples,
      long seed) {
    this.kind = kind;
    this.cdf = cdf;
    this.kafka = kafka;
    this.sink =
        kind instanceof Kind.Sunk sunk
            ? Optional.of(examples.apply(kind.name() + "-sink").with(sunk.sinkSettings()))
            : Optional.empty();
    this.source = examples.apply(kind.name() + "-source").with(kind.sourceSettings());
    this.script = new Script(seed, kind.takesDeletes());
    kind.prepare(cdf);
    sink.ifPresent(config -> kafka.ensureTopics(config.inputTopics(), PARTITIONS));
    kafka.createTopic(kind.outputTopic(source), PARTITIONS);
    this.output = kafka.reader(kind.outputTopic(source));
  }

  Stream<ConnectorConfig> connectors() {
    return Stream.concat(Stream.of(source), sink.stream());
  }

  boolean isWatched() {
    return kind.isWatched(cdf);
  }

  synchronized void tick() {
    List<Change> changes = Stream.generate(script::next).limit(kind.changesPerTick()).toList();
    if (kind instanceof Kind.Sunk sunk) {
      String topic = sink.orElseThrow().get("topics");
      kafka.produce(
          changes.stream()
              .map(
                  c ->
                      KafkaClient.record(
                          topic, sunk.key(c.item()), c.isDelete() ? null : sunk.value(c))));
    } else if (kind instanceof Kind.Direct direct) {
      direct.write(changes, cdf);
    }
    changes.forEach(sent::apply);
  }

  /** A test of whether the sink has committed as many messages as have been sent by now. */
  synchronized BooleanSupplier caughtUp() {
    long goal = sent.changes();
    return () -> sink.stream().allMatch(config -> committedBy(config) >= goal);
  }

  private long committedBy(ConnectorConfig connector) {
    return kafka.committedOffsets(connector.name()).values().stream().mapToLong(n -> n).sum();
  }

  synchronized Tally tally() {
    Versions stored = new Versions();
    kind.stored(cdf).forEach(stored::apply);
    output.drain(message -> returned.apply(kind.returned(message)));
    return new Tally(
        kind.name(),
        sent.changes(),
        sent.items(),
        returned.changes(),
        sent.faultsOf(stored),
        sent.faultsOf(returned));
  }

  @Override
  public void close() {
    output.close();
  }
}
