package io.cdfconnect.sandbox.workload;

import io.cdfconnect.emulator.EmulatedProject;
import io.cdfconnect.sandbox.client.ConnectClient;
import io.cdfconnect.sandbox.client.ConnectorConfig;
import io.cdfconnect.sandbox.client.DeadLetter;
import io.cdfconnect.sandbox.client.KafkaClient;
import io.cdfconnect.sandbox.io.Wait;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.Stream;

/** Every kind of data, through the connectors as config-examples sets them up. */
public final class Workload implements AutoCloseable {
  private final KafkaClient kafka;
  private final List<Flow> flows;

  /**
   * Creates the topics and CDF resources.
   *
   * @param examples gives the configuration for a name such as "datapoints-sink"
   */
  public Workload(
      EmulatedProject cdf,
      KafkaClient kafka,
      Function<String, ConnectorConfig> examples,
      long seed) {
    Random seeds = new Random(seed);
    this.kafka = kafka;
    this.flows =
        Stream.<Kind>of(
                new Datapoints(),
                new Instances(),
                new Records(),
                new Events(),
                new Rows(),
                new Assets())
            .map(kind -> new Flow(kind, cdf, kafka, examples, seeds.nextLong()))
            .toList();
  }

  public List<ConnectorConfig> connectors() {
    return flows.stream().flatMap(Flow::connectors).toList();
  }

  /** Creates the connectors, and waits until they are ready for the first change. */
  public void start(ConnectClient connect) {
    connect.start(connectors());
    Wait.until("the sources to be ready", () -> flows.stream().allMatch(Flow::isWatched));
  }

  /** Sends a few hundred changes, and waits until Kafka has them. */
  public void tick() {
    flows.forEach(Flow::tick);
  }

  /** Whether, in time, the sinks commit as much as has been sent by now. */
  public boolean awaitCatchUp() {
    List<BooleanSupplier> goals = flows.stream().map(Flow::caughtUp).toList();
    return goals.stream().allMatch(goal -> Wait.atMost(Wait.PATIENCE, goal));
  }

  /** Waits until CDF and the sources' topics are as they should be, or time is up. */
  public List<Tally> settle() {
    long deadline = System.nanoTime() + Wait.PATIENCE.toNanos();
    return flows.stream()
        .map(
            flow ->
                Wait.poll(
                    Duration.ofNanos(deadline - System.nanoTime()), flow::tally, Tally::isRight))
        .toList();
  }

  public List<DeadLetter> deadLetters() {
    return connectors().stream()
        .map(connector -> connector.config().get(ConnectorConfig.DEAD_LETTER_TOPIC))
        .filter(Objects::nonNull)
        .distinct()
        .flatMap(topic -> kafka.deadLetters(topic).stream())
        .toList();
  }

  @Override
  public void close() {
    flows.forEach(Flow::close);
  }
}
