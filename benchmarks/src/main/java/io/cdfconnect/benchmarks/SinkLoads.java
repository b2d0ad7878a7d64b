package io.cdfconnect.benchmarks;

import io.cdfconnect.benchmarks.Measurements.Load;
import io.cdfconnect.benchmarks.Meter.Window;
import io.cdfconnect.benchmarks.SinkRun.Endpoint;
import io.cdfconnect.benchmarks.baseline.SharedCount;
import io.cdfconnect.emulator.EmulatedProject;
import io.cdfconnect.sandbox.client.ConnectorConfig;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.function.BiFunction;
import java.util.function.Function;

/** The measurements of sinks under backlog. */
final class SinkLoads {
  static final int SERIES = 1000;
  static final Duration SLOW_CALL = Duration.ofMillis(200);
  static final int RECORD_REQUESTS_PER_SECOND = 30;

  private final Rig rig;
  private final Measurements measurements;
  private final Backlogs backlogs;

  /** The datapoints sink on each kind of message, and its baseline. */
  record Points(Measurement doNothing, Measurement json, Measurement bytes, Measurement batched) {}

  /** One point a message, and then ten times the messages or the series. */
  record Scale(Measurement base, Measurement moreMessages, Measurement moreSeries) {}

  SinkLoads(Rig rig, Measurements measurements, Backlogs backlogs) {
    this.rig = rig;
    this.measurements = measurements;
    this.backlogs = backlogs;
  }

  /** How many messages of one point make the usual load. */
  private int usualMessages() {
    return rig.options.thousands(2000);
  }

  Points points() {
    List<Measurement> all =
        measurements.inTurn(
            List.of(
                doNothing(),
                singlePoints(Converter.JSON),
                singlePoints(Converter.BYTES),
                batchedPoints()));
    return new Points(all.get(0), all.get(1), all.get(2), all.get(3));
  }

  private Load doNothing() {
    int messages = usualMessages();
    return new Load(
        "Do-nothing sink, JsonConverter",
        rig.worker(),
        () -> {
          Path file = rig.file("count");
          SharedCount count = new SharedCount(file);
          ConnectorConfig sink =
              Converter.JSON
                  .applyTo(rig.likeExample("datapoints-sink", "do-nothing"))
                  .with("connector.class", "io.cdfconnect.benchmarks.baseline.DoNothingSink")
                  .with("topics", pointsTopic(messages, SERIES))
                  .with("count.file", file);
          Meter meter = new Meter(rig.worker(), sink.name(), count::get);
          Window window = rig.with(rig.worker(), sink, () -> meter.run(messages));
          Meter.verify(sink.name(), messages, count.get());
          return Sample.of(window);
        });
  }

  private Load singlePoints(Converter converter) {
    return new Load(
        "Datapoints sink, " + converter.simpleName(),
        rig.worker(),
        singlePointsRun(converter, usualMessages(), SERIES)::time);
  }

  Scale scaleOfRate() {
    return scale(measurements::inTurn, "ByteArrayConverter", SinkRun::time);
  }

  Scale scaleOfHeap() {
    return scale(measurements::untimed, "full buffer", SinkRun::heap);
  }

  private Scale scale(
      Function<List<Load>, List<Measurement>> measure,
      String what,
      Function<SinkRun, Sample> figure) {
    BiFunction<Integer, Integer, Load> load =
        (messages, series) -> {
          SinkRun run = singlePointsRun(Converter.BYTES, messages, series);
          String name = "Datapoints sink, " + what + size(messages, series);
          return new Load(name, rig.worker(), () -> figure.apply(run));
        };
    int few = rig.options.thousands(1000);
    List<Measurement> all =
        measure.apply(
            List.of(
                load.apply(few, SERIES),
                load.apply(10 * few, SERIES),
                load.apply(few, 10 * SERIES)));
    return new Scale(all.get(0), all.get(1), all.get(2));
  }

  private Load batchedPoints() {
    int points = rig.options.thousands(15_000);
    String topic = backlogs.of("batches", points / 1000, i -> Messages.points(i, SERIES, 1000));
    return new Load(
        "Datapoints sink, ByteArrayConverter, 1,000 points a message",
        rig.worker(),
        datapointsRun(Converter.BYTES, topic, points, SERIES)::time);
  }

  Measurement records() {
    int count = rig.options.thousands(180);
    String topic = backlogs.of("alarms", count, Messages::alarm);
    return slow(
        "Records sink",
        Endpoint.RECORDS,
        count,
        project -> {
          limitedStream(project);
          return modelSink("records-sink", project, topic).with("cdf.stream", Resources.STREAM);
        });
  }

  /** Aiven's HTTP sink with full batches, and messages that it can pass on unread. */
  Measurement peer() {
    int count = rig.options.thousands(25);
    String topic = backlogs.of("api-alarms", count, Messages::alarmAsApiItem);
    return slow(
        "Generic HTTP sink",
        Endpoint.RECORDS,
        count,
        project -> {
          limitedStream(project);
          ConnectorConfig login = new ConnectorConfig("login", project.connectorConfig());
          String url =
              "%s/api/v1/projects/%s/streams/%s/records"
                  .formatted(login.get("cdf.base.url"), project.name(), Resources.STREAM);
          return Converter.TEXT
              .applyTo(rig.likeExample("records-sink", "http-sink").without("errors"))
              .with("connector.class", "io.aiven.kafka.connect.http.HttpSinkConnector")
              .with("topics", topic)
              .with("http.url", url)
              .with("http.headers.content.type", "application/json")
              .with("http.authorization.type", "oauth2")
              .with("oauth2.access.token.url", login.get("cdf.auth.token.url"))
              .with("oauth2.client.id", login.get("cdf.auth.client.id"))
              .with("oauth2.client.secret", login.get("cdf.auth.client.secret"))
              .with("oauth2.client.scope", login.get("cdf.base.url") + "/.default")
              .with("batching.enabled", true)
              .with("batch.max.size", Endpoint.RECORDS.limit)
              .with("batch.prefix", "{\"items\":[")
              .with("batch.separator", ",")
              .with("batch.suffix", "]}")
              .with("consumer.override.max.poll.records", 5 * Endpoint.RECORDS.limit)
              .with("consumer.override.max.partition.fetch.bytes", 16 << 20);
        });
  }

  Measurement instances() {
    // Requests go four at a time, so the timed stretch has to span a whole number of fours.
    int count = 10 * rig.options.thousands(14);
    String topic = backlogs.of("alarms", count, Messages::alarm);
    return slow(
        "Instances sink",
        Endpoint.INSTANCES,
        count,
        project -> {
          Resources.container(project, "node");
          return modelSink("instances-sink", project, topic);
        });
  }

  Measurement events() {
    int count = rig.options.thousands(60);
    String topic = backlogs.of("orders", count, Messages::event);
    return slow(
        "Events sink",
        Endpoint.EVENTS,
        count,
        project -> rig.example("events-sink", project).with("topics", topic));
  }

  Measurement raw() {
    int count = rig.options.thousands(300);
    String topic = backlogs.of("alarms", count, Messages::alarm);
    return slow(
        "RAW sink",
        Endpoint.RAW,
        count,
        project -> rig.example("raw-sink", project).with("topics", topic));
  }

  /** A CDF that takes 200 ms a call, and enforces its documented budgets. */
  private Measurement slow(
      String sink, Endpoint endpoint, int count, Function<EmulatedProject, ConnectorConfig> setUp) {
    return timed(
        sink + ", 200 ms a call",
        new SinkRun(
            rig,
            rig.worker(),
            endpoint,
            count,
            project -> {
              project.behaviour().latency(SLOW_CALL);
              project.limits().enforce();
              return setUp.apply(project);
            }));
  }

  private Measurement timed(String name, SinkRun run) {
    return measurements.timed(name, rig.worker(), run::time);
  }

  private SinkRun singlePointsRun(Converter converter, int messages, int series) {
    return datapointsRun(converter, pointsTopic(messages, series), messages, series);
  }

  private SinkRun datapointsRun(Converter converter, String topic, int points, int series) {
    return new SinkRun(
        rig,
        rig.worker(),
        Endpoint.DATAPOINTS,
        points,
        project -> {
          Resources.series(project, series);
          return converter.applyTo(rig.example("datapoints-sink", project)).with("topics", topic);
        });
  }

  private String pointsTopic(int messages, int series) {
    return backlogs.of("points-of-" + series, messages, i -> Messages.point(i, series));
  }

  /** The example's settings, with the benchmark's container in place of the example's model. */
  private ConnectorConfig modelSink(String example, EmulatedProject project, String topic) {
    return rig.example(example, project)
        .without("cdf.view")
        .with("topics", topic)
        .with("cdf.containers", Resources.SPACE + ":Alarm")
        .with("cdf.space", Resources.SPACE)
        .with("cdf.external.id", "${key}");
  }

  private static void limitedStream(EmulatedProject project) {
    Resources.stream(project);
    project.limits().set(Endpoint.RECORDS.path, RECORD_REQUESTS_PER_SECOND, 15);
  }

  private static String size(int messages, int series) {
    return String.format(Locale.ROOT, ", %,d messages, %,d series", messages, series);
  }
}
