package io.cdfconnect.benchmarks;

import static io.cdfconnect.benchmarks.SinkLoads.SERIES;

import io.cdfconnect.benchmarks.Measurements.Load;
import io.cdfconnect.benchmarks.Meter.Window;
import io.cdfconnect.emulator.EmulatedProject;
import io.cdfconnect.sandbox.Worker;
import io.cdfconnect.sandbox.client.ConnectorConfig;
import io.cdfconnect.sandbox.client.Message;
import java.time.Duration;
import java.util.List;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** The measurements of sources that read what CDF already holds. */
final class SourceLoads {
  static final int EVENT_REQUESTS_PER_SECOND = 23;
  static final int EVENTS_PER_PAGE = 1000;
  private static final String EVENT_LIST = "/events/list";
  private static final int POINTS_PER_WRITE = 100;

  private final Rig rig;
  private final Measurements measurements;
  private final int points;
  private @Nullable EmulatedProject readings;

  /** The datapoints source in each of its modes, and its baseline. */
  record Points(
      Measurement doNothing, Measurement single, Measurement exactlyOnce, Measurement batched) {}

  SourceLoads(Rig rig, Measurements measurements) {
    this.rig = rig;
    this.measurements = measurements;
    this.points = rig.options.thousands(1500);
  }

  Points points() {
    List<Measurement> all =
        measurements.inTurn(
            List.of(doNothing(), pointFormat(false), pointFormat(true), batchFormat()));
    return new Points(all.get(0), all.get(1), all.get(2), all.get(3));
  }

  /** The point format with every default, and with the example's buffer and producer settings. */
  void withAndWithoutTuning() {
    Load untuned =
        new Load(
            "Datapoints source, point format, no tuning key",
            rig.worker(),
            () -> {
              ConnectorConfig source =
                  datapointsSource(rig, readings()).without("cdf.buffer.bytes", "producer");
              return Sample.of(run(rig.worker(), source, points, null));
            });
    measurements.inTurn(List.of(untuned, pointFormat(false)));
  }

  private Load doNothing() {
    return new Load(
        "Do-nothing source",
        rig.worker(),
        () -> {
          ConnectorConfig source =
              rig.likeExample("datapoints-source", "do-nothing")
                  .with("connector.class", "io.cdfconnect.benchmarks.baseline.DoNothingSource")
                  .with("messages", points);
          return Sample.of(run(rig.worker(), source, points, null));
        });
  }

  private Load pointFormat(boolean exactlyOnce) {
    Worker worker = rig.worker(exactlyOnce);
    return new Load(
        "Datapoints source, point format" + (exactlyOnce ? ", exactly-once" : ""),
        worker,
        () -> {
          ConnectorConfig source = datapointsSource(rig, readings());
          return Sample.of(
              run(
                  worker,
                  exactlyOnce ? source.with("exactly.once.support", "required") : source,
                  points,
                  null));
        });
  }

  private Load batchFormat() {
    return new Load(
        "Datapoints source, batch format",
        rig.worker(),
        () -> {
          ConnectorConfig source =
              datapointsSource(rig, readings()).with("cdf.message.format", "batch");
          return Sample.of(run(rig.worker(), source, points, SourceLoads::pointsIn));
        });
  }

  Measurement events() {
    int count = rig.options.thousands(180);
    EmulatedProject project = rig.newProject(true);
    // A history of some months, long settled, as a first load finds it.
    for (int from = 0; from < count; from += 100) {
      int first = from;
      Resources.post(project, "/events", 100, 100, i -> Messages.event(first + i).value());
      project.clock().advance(Duration.ofHours(1));
    }
    project.behaviour().latency(SinkLoads.SLOW_CALL);
    project.limits().enforce().set(EVENT_LIST, EVENT_REQUESTS_PER_SECOND, 0);
    Measurement measurement =
        measurements.timed(
            "Events source, first load, 200 ms a call",
            rig.worker(),
            () -> {
              project.resetStats();
              Window window = run(rig.worker(), rig.example("events-source", project), count, null);
              return Sample.of(window, project.stats(EVENT_LIST), EVENTS_PER_PAGE);
            });
    rig.remove(project);
    return measurement;
  }

  /** The example, on the subscription that {@link Resources} makes. */
  static ConnectorConfig datapointsSource(Rig rig, EmulatedProject project) {
    return rig.example("datapoints-source", project)
        .without("cdf.filter")
        .with("cdf.subscription", Resources.SUBSCRIPTION);
  }

  /**
   * Runs a source into a new topic, and checks what a read_committed consumer finds there.
   *
   * @param itemsIn null for one item a message, whose progress the end offset gives far cheaper
   */
  private Window run(
      Worker worker,
      ConnectorConfig config,
      long items,
      @Nullable ToLongFunction<Message> itemsIn) {
    String topic = rig.topic("from-cdf");
    ConnectorConfig source = config.with("kafka.topic", topic);
    Window window;
    try (TopicCount count =
        new TopicCount(rig.kafka(), topic, itemsIn == null ? message -> 1 : itemsIn)) {
      Meter timed = new Meter(worker, source.name(), itemsIn == null ? count::end : count::read);
      // Transaction markers take offsets too, so only reading tells that all has arrived.
      boolean mustRead = itemsIn != null || config.config().containsKey("exactly.once.support");
      Meter exact = new Meter(worker, source.name(), mustRead ? count::read : count::end);
      window =
          rig.with(
              worker,
              source,
              () -> {
                Window middle = timed.run(items);
                exact.reach(items);
                return middle;
              });
      Meter.verify(source.name(), items, exact.count().getAsLong());
    }
    rig.kafka().deleteTopics(List.of(topic));
    return window;
  }

  /** A subscription that holds the points, which each new connector reads from its start. */
  private EmulatedProject readings() {
    EmulatedProject project = readings;
    if (project == null) {
      project = rig.newProject(true);
      Resources.series(project, SERIES);
      Resources.subscription(project);
      Resources.post(
          project,
          "/timeseries/data",
          points / POINTS_PER_WRITE,
          SERIES,
          i -> Messages.points(i, SERIES, POINTS_PER_WRITE).value());
      readings = project;
    }
    return project;
  }

  /** Counts without parsing, since the benchmark shares the cores with the worker. */
  private static long pointsIn(Message batch) {
    String text = batch.text();
    long count = 0;
    for (int at = text.indexOf("\"value\""); at >= 0; at = text.indexOf("\"value\"", at + 1)) {
      count++;
    }
    return count;
  }
}
