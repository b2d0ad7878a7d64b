package io.cdfconnect.benchmarks;

import io.cdfconnect.benchmarks.Backlogs.Keyed;
import io.cdfconnect.benchmarks.baseline.Readings;
import io.cdfconnect.emulator.EmulatedProject;
import io.cdfconnect.sandbox.Checkout;
import io.cdfconnect.sandbox.client.ConnectorConfig;
import io.cdfconnect.sandbox.client.Message;
import io.cdfconnect.sandbox.client.TopicReader;
import io.cdfconnect.sandbox.io.Wait;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.IntConsumer;
import java.util.function.LongSupplier;

/** How long a point takes under light load. Its timestamp is the time at which it was sent. */
final class Latency {
  private static final int SERIES = 10;
  private static final Duration GAP = Duration.ofMillis(10);

  /** A busy source lags by up to its poll interval, which is a second by default. */
  private static final int POLL_INTERVAL_MS = 10;

  private final Rig rig;
  private final Measurements measurements;
  private final int points;

  Latency(Rig rig, Measurements measurements) {
    this.rig = rig;
    this.measurements = measurements;
    this.points = rig.options.thousands(40) / 100;
  }

  Measurement toCdf() {
    return measurements.timed("Kafka to CDF, 100 points/s", rig.worker(), this::runSink);
  }

  Measurement toKafka() {
    return measurements.timed("CDF to Kafka, 100 points/s", rig.worker(), this::runSource);
  }

  /** The {@code cdf.linger.ms} that the sink runs with. */
  int lingerMillis() {
    ConnectorConfig sink = Checkout.example("datapoints-sink").with(rig.options.overrides());
    return Integer.parseInt(sink.config().getOrDefault("cdf.linger.ms", "100"));
  }

  private Sample runSink() {
    EmulatedProject project = rig.newProject(false);
    Resources.series(project, SERIES);
    Queue<Long> delays = new ConcurrentLinkedQueue<>();
    project.writes().listen((kind, id, sent) -> delays.add(System.currentTimeMillis() - sent));
    String topic = rig.topic("live");
    IntConsumer send =
        i -> {
          Keyed point = Messages.point(i % SERIES, System.currentTimeMillis(), i);
          rig.kafka().produce(topic, point.key(), point.value());
        };
    ConnectorConfig sink = rig.example("datapoints-sink", project).with("topics", topic);
    return run(sink, send, delays::size, delays);
  }

  private Sample runSource() {
    EmulatedProject project = rig.newProject(true);
    Resources.series(project, SERIES);
    Resources.subscription(project);
    Queue<Long> delays = new ConcurrentLinkedQueue<>();
    String topic = rig.topic("live");
    IntConsumer send =
        i ->
            project.post(
                "/timeseries/data",
                "{\"items\":[{\"externalId\":\"%s\",\"datapoints\":[{\"timestamp\":%s,\"value\":%s}]}]}"
                    .formatted(Readings.series(i % SERIES), System.currentTimeMillis(), i));
    try (TopicReader reader = rig.kafka().reader(topic)) {
      LongSupplier arrived =
          () -> {
            List<Message> messages = reader.poll();
            long now = System.currentTimeMillis();
            messages.forEach(
                message -> delays.add(now - message.json().path("timestamp").asLong()));
            return delays.size();
          };
      ConnectorConfig source =
          SourceLoads.datapointsSource(rig, project)
              .with("kafka.topic", topic)
              .with("cdf.poll.interval.ms", POLL_INTERVAL_MS);
      return run(source, send, arrived, delays);
    }
  }

  /** The first point only shows that the connector is up, and is not counted. */
  private Sample run(
      ConnectorConfig connector, IntConsumer send, LongSupplier arrived, Queue<Long> delays) {
    Meter meter = new Meter(rig.worker(), connector.name(), arrived);
    rig.with(
        rig.worker(),
        connector,
        () -> {
          send.accept(0);
          meter.reach(1);
          CompletableFuture<Void> sending = CompletableFuture.runAsync(() -> sendSteadily(send));
          meter.reach(1 + points);
          return sending.join();
        });
    Meter.verify(connector.name(), 1 + points, arrived.getAsLong());
    List<Long> sorted = delays.stream().skip(1).sorted().toList();
    return Sample.of(Figure.P99, sorted.get((int) Math.ceil(0.99 * points) - 1).doubleValue());
  }

  private void sendSteadily(IntConsumer send) {
    long next = System.nanoTime();
    for (int i = 1; i <= points; i++) {
      next += GAP.toNanos();
      // Two points of one series in one millisecond would be one point.
      Wait.pause(Duration.ofNanos(Math.max(1_000_000, next - System.nanoTime())));
      send.accept(i);
    }
  }
}
