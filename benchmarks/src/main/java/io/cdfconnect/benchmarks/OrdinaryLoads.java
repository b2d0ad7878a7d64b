package io.cdfconnect.benchmarks;

import static io.cdfconnect.benchmarks.GatewayMessages.TAGS_A_MESSAGE;
import static io.cdfconnect.benchmarks.SinkLoads.SERIES;

import io.cdfconnect.benchmarks.Measurements.Load;
import io.cdfconnect.benchmarks.SinkRun.Endpoint;
import io.cdfconnect.sandbox.Worker;
import io.cdfconnect.sandbox.client.ConnectorConfig;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/**
 * The datapoints sink on the messages that plants send, with no tuning key, a dead-letter topic,
 * and a CDF that takes 100 ms a call.
 */
final class OrdinaryLoads {
  static final int MANY_SERIES = 100_000;
  private static final Duration CALL = Duration.ofMillis(100);
  private static final Map<String, String> TEMPLATES =
      Map.of(
          "cdf.external.id", "${item.tag}",
          "cdf.timestamp", "${item.time}",
          "cdf.value", "${item.value}",
          "cdf.status", "${item.quality}");

  private final Rig rig;
  private final Measurements measurements;
  private final Backlogs backlogs;

  /** A kind of message, with the number of points in a run at full size, in thousands. */
  enum Shape {
    PLAIN("externalId, epoch time, value", 1500),
    TEMPLATED("tag, ISO time, value, quality", 1500),
    ARRAY("20 of those in an array", 2000),
    KEPWARE("Kepware, 20 values", 2000),
    SPARKPLUG("Sparkplug, 20 aliased metrics", 2000),
    PLAIN_MANY_SERIES("externalId, epoch time, value, 100,000 series", 1500);

    /** The shapes that need no input format, and so suit any build. */
    static final List<Shape> BASIC = List.of(PLAIN, TEMPLATED, ARRAY);

    private final String title;
    private final int thousands;

    Shape(String title, int thousands) {
      this.title = title;
      this.thousands = thousands;
    }
  }

  OrdinaryLoads(Rig rig, Measurements measurements, Backlogs backlogs) {
    this.rig = rig;
    this.measurements = measurements;
    this.backlogs = backlogs;
  }

  /** Measures every shape that the chosen cases need in the same turns, the first time. */
  Measurement rate(Shape shape) {
    List<String> cases = rig.options.cases();
    List<Load> loads = new ArrayList<>();
    for (Shape each : Shape.values()) {
      if (isNeeded(each, cases)) {
        loads.add(load(each));
      }
      if (Shape.BASIC.contains(each)
          && cases.contains("messages")
          && rig.options.against().isPresent()) {
        loads.add(loadOfOtherBuild(each));
      }
    }
    measurements.inTurn(loads);
    return measurements.inTurn(List.of(load(shape))).get(0);
  }

  /** What the other build did in the turns of {@link #rate}. */
  Measurement rateOfOtherBuild(Shape shape) {
    return measurements.inTurn(List.of(loadOfOtherBuild(shape))).get(0);
  }

  /** The worker's live heap while the buffer is full. */
  Measurement heap(Shape shape) {
    SinkRun run = run(shape, rig.worker());
    return measurements
        .untimed(List.of(new Load(shape.title + ", full buffer", rig.worker(), run::heap)))
        .get(0);
  }

  Measurement avro() {
    int points = rig.options.thousands(1000);
    String topic = backlogs.ofBinary("avro", points, i -> AvroPoints.message(i, SERIES));
    try (AvroPoints avro = new AvroPoints()) {
      SinkRun run =
          run(rig.avroWorker(), points, SERIES, sink -> avro.applyTo(sink).with("topics", topic));
      Load load = new Load("externalId, epoch time, value, in Avro", run.worker(), run::time);
      return measurements.inTurn(List.of(load)).get(0);
    }
  }

  private static boolean isNeeded(Shape shape, List<String> cases) {
    return switch (shape) {
      case PLAIN -> cases.contains("messages") || cases.contains("series");
      case TEMPLATED -> cases.contains("messages");
      case ARRAY -> cases.contains("messages") || cases.contains("formats");
      case KEPWARE, SPARKPLUG -> cases.contains("formats");
      case PLAIN_MANY_SERIES -> cases.contains("series");
    };
  }

  private Load load(Shape shape) {
    return new Load(shape.title, rig.worker(), run(shape, rig.worker())::time);
  }

  private Load loadOfOtherBuild(Shape shape) {
    return new Load(
        shape.title + ", other build", rig.otherBuild(), run(shape, rig.otherBuild())::time);
  }

  private SinkRun run(Shape shape, Worker worker) {
    int points = rig.options.thousands(shape.thousands);
    int series = shape == Shape.PLAIN_MANY_SERIES ? MANY_SERIES : SERIES;
    int arrays = points / TAGS_A_MESSAGE;
    String topic =
        switch (shape) {
          case PLAIN, PLAIN_MANY_SERIES ->
              backlogs.of("points-of-" + series, points, i -> Messages.point(i, series));
          case TEMPLATED -> backlogs.of("tags", points, GatewayMessages::tag);
          case ARRAY -> backlogs.of("arrays", arrays, GatewayMessages::array);
          case KEPWARE -> backlogs.of("kepware", arrays, GatewayMessages::kepware);
          case SPARKPLUG -> backlogs.ofBinary("sparkplug", arrays, GatewayMessages::sparkplug);
        };
    Map<String, String> mapping =
        switch (shape) {
          case PLAIN, PLAIN_MANY_SERIES -> Map.of();
          case TEMPLATED, ARRAY -> TEMPLATES;
          case KEPWARE -> Map.of("cdf.input.format", "kepware");
          case SPARKPLUG ->
              Map.of("cdf.input.format", "sparkplug", "cdf.external.id", "${item.metric}");
        };
    return run(worker, points, series, sink -> sink.with(mapping).with("topics", topic));
  }

  private SinkRun run(
      Worker worker, int points, int series, UnaryOperator<ConnectorConfig> mapping) {
    return new SinkRun(
        rig,
        worker,
        Endpoint.DATAPOINTS,
        points,
        project -> {
          Resources.series(project, series);
          project.behaviour().latency(CALL);
          return mapping.apply(rig.example("datapoints-sink", project));
        });
  }
}
