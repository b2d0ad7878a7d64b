package io.cdfconnect.sandbox.workload;

import io.cdfconnect.emulator.EmulatedProject;
import io.cdfconnect.emulator.control.Fault;
import io.cdfconnect.sandbox.client.ConnectClient;
import io.cdfconnect.sandbox.client.ConnectorConfig;
import io.cdfconnect.sandbox.client.DeadLetter;
import io.cdfconnect.sandbox.client.KafkaClient;
import io.cdfconnect.sandbox.io.Wait;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.function.BooleanSupplier;
import java.util.function.Function;

/** Every kind of data, through the connectors as config-examples sets them up. */
public final class Workload implements AutoCloseable {
  private final KafkaClient kafka;
  private final List<Flow> flows = new ArrayList<>();

  /**
   * Creates the topics and CDF resources for a plain round trip, in which no value may be stale.
   *
   * @param examples gives the configuration for a name such as "datapoints-sink"
   */
  public Workload(
      EmulatedProject cdf,
      KafkaClient kafka,
      Function<String, ConnectorConfig> examples,
      long seed) {
    this(cdf, kafka, examples, seed, Demands.NONE, new UnfencedWriters(Wait.PATIENCE));
  }

  /** The same with further demands, and with the writers to which a stale value may be traced. */
  public Workload(
      EmulatedProject cdf,
      KafkaClient kafka,
      Function<String, ConnectorConfig> examples,
      long seed,
      Demands demands,
      UnfencedWriters unfenced) {
    this.kafka = kafka;
    if (demands.badMessages()) {
      cdf.faults().add(Fault.refuse(Kind.REFUSED).when(SinkWrites::includes));
    }
    List<Kind> kinds =
        new ArrayList<>(
            List.of(
                new Datapoints(demands.extraPoints()),
                new Instances(),
                new Records(),
                new Events(),
                new Rows(),
                new Assets()));
    if (demands.history() > 0) {
      kinds.add(new Backfill(demands.history()));
    }
    Random seeds = new Random(seed);
    for (Kind kind : kinds) {
      Checker checker = new Checker(unfenced, demands.exactlyOnce() && kind.offersExactlyOnce());
      flows.add(new Flow(kind, cdf, kafka, examples, seeds.nextLong(), checker));
    }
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
    tick(false, false);
  }

  /** The same, with the extra datapoints and with a bad message for each sink if asked to. */
  public void tick(boolean extra, boolean bad) {
    flows.forEach(flow -> flow.tick(extra, bad));
  }

  public long changesThroughSinks() {
    return flows.stream().mapToLong(Flow::changesThroughSink).sum();
  }

  /** Whether, in time, the sinks commit all that has been sent by now. */
  public boolean awaitCatchUp() {
    List<BooleanSupplier> goals = flows.stream().map(Flow::caughtUp).toList();
    return goals.stream().allMatch(goal -> Wait.atMost(Wait.PATIENCE, goal));
  }

  /**
   * Waits until CDF and the sources' topics are as they should be, or time is up. The sinks must
   * have caught up, so that all dead letters are there.
   */
  public List<Tally> settle() {
    List<DeadLetter> deadLetters = deadLetters();
    long deadline = System.nanoTime() + Wait.PATIENCE.toNanos();
    return flows.stream()
        .map(
            flow ->
                Wait.poll(
                    Duration.ofNanos(deadline - System.nanoTime()),
                    () -> flow.tally(deadLetters),
                    Tally::isRight))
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
