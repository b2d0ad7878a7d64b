package io.cdfconnect.benchmarks;

import static io.cdfconnect.benchmarks.Figure.FILL;
import static io.cdfconnect.benchmarks.Figure.HEAP;
import static io.cdfconnect.benchmarks.Figure.HEAP_GROWTH;
import static io.cdfconnect.benchmarks.Figure.P99;
import static io.cdfconnect.benchmarks.Figure.RATE;
import static io.cdfconnect.benchmarks.Figure.THROTTLED;
import static io.cdfconnect.benchmarks.Verdict.compare;

import io.cdfconnect.benchmarks.OrdinaryLoads.Shape;
import io.cdfconnect.benchmarks.SinkRun.Endpoint;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/** The targets: what each case measures, and what it compares that with. */
final class Cases {
  /** The cases by their names on the command line, in the order in which they run. */
  static final Map<String, Function<Cases, List<Verdict>>> ALL = new LinkedHashMap<>();

  /** What CDF allows a project by default. */
  private static final int CONCURRENT_APPLIES = 4;

  /** The heap that the manual tells users to allow for a task: three default buffers. */
  private static final int ALLOWED_MIB = 3 * 32;

  static {
    ALL.put("messages", Cases::messages);
    ALL.put("formats", Cases::formats);
    ALL.put("series", Cases::series);
    ALL.put("avro", Cases::avro);
    ALL.put("source-default", Cases::sourceDefault);
    ALL.put("sink-json", Cases::sinkJson);
    ALL.put("sink-bytes", Cases::sinkBytes);
    ALL.put("sink-batch", Cases::sinkBatch);
    ALL.put("source-point", Cases::sourcePoint);
    ALL.put("exactly-once", Cases::exactlyOnce);
    ALL.put("source-batch", Cases::sourceBatch);
    ALL.put("records", Cases::records);
    ALL.put("instances", Cases::instances);
    ALL.put("events-source", Cases::eventsSource);
    ALL.put("fill", Cases::fill);
    ALL.put("latency", Cases::latency);
    ALL.put("scale", Cases::scale);
  }

  private final Options options;
  private final OrdinaryLoads ordinary;
  private final SinkLoads sinks;
  private final SourceLoads sources;
  private final Latency latency;

  Cases(Rig rig, Measurements measurements) {
    options = rig.options;
    Backlogs backlogs = new Backlogs(rig);
    ordinary = new OrdinaryLoads(rig, measurements, backlogs);
    sinks = new SinkLoads(rig, measurements, backlogs);
    sources = new SourceLoads(rig, measurements);
    latency = new Latency(rig, measurements);
  }

  private List<Verdict> messages() {
    List<Verdict> verdicts = new ArrayList<>();
    for (Shape shape : Shape.BASIC) {
      Measurement rate = ordinary.rate(shape);
      if (options.against().isPresent()) {
        verdicts.add(
            compare(rate, RATE, ordinary.rateOfOtherBuild(shape), "other build").atLeast(1.5));
      }
      verdicts.add(compare(rate, FILL, 100, "CDF's limit").atLeast(0.9));
    }
    return verdicts;
  }

  private List<Verdict> formats() {
    Measurement array = ordinary.rate(Shape.ARRAY);
    return List.of(
        compare(ordinary.rate(Shape.KEPWARE), RATE, array, "array by templates").atLeast(0.7),
        compare(ordinary.rate(Shape.SPARKPLUG), RATE, array, "array by templates").atLeast(1));
  }

  /** Time per point may grow 1.5 times, so the rate may fall to 0.67. */
  private List<Verdict> series() {
    Measurement few = ordinary.rate(Shape.PLAIN);
    return List.of(
        compare(ordinary.rate(Shape.PLAIN_MANY_SERIES), RATE, few, "1,000 series").atLeast(0.67),
        compare(ordinary.heap(Shape.PLAIN), HEAP_GROWTH, ALLOWED_MIB, "three buffers").atMost(1),
        compare(ordinary.heap(Shape.PLAIN_MANY_SERIES), HEAP_GROWTH, ALLOWED_MIB, "three buffers")
            .atMost(1));
  }

  /** This has no target, and shows only among the measurements. */
  private List<Verdict> avro() {
    ordinary.avro();
    return List.of();
  }

  /** This has no target either. */
  private List<Verdict> sourceDefault() {
    sources.withAndWithoutTuning();
    return List.of();
  }

  private List<Verdict> sinkJson() {
    Measurement base = sinks.points().doNothing();
    return List.of(compare(sinks.points().json(), RATE, base, "do-nothing sink").atLeast(0.7));
  }

  private List<Verdict> sinkBytes() {
    Measurement base = sinks.points().json();
    return List.of(compare(sinks.points().bytes(), RATE, base, "JsonConverter").atLeast(1));
  }

  private List<Verdict> sinkBatch() {
    Measurement base = sinks.points().bytes();
    return List.of(compare(sinks.points().batched(), RATE, base, "one point a message").atLeast(5));
  }

  private List<Verdict> sourcePoint() {
    Measurement base = sources.points().doNothing();
    return List.of(
        compare(sources.points().single(), RATE, base, "do-nothing source").atLeast(0.7));
  }

  private List<Verdict> exactlyOnce() {
    Measurement base = sources.points().single();
    return List.of(
        compare(sources.points().exactlyOnce(), RATE, base, "at-least-once").atLeast(0.7));
  }

  private List<Verdict> sourceBatch() {
    Measurement base = sources.points().single();
    return List.of(compare(sources.points().batched(), RATE, base, "point format").atLeast(3));
  }

  private List<Verdict> records() {
    Measurement records = sinks.records();
    double budget = (double) SinkLoads.RECORD_REQUESTS_PER_SECOND * Endpoint.RECORDS.limit;
    List<Verdict> verdicts = new ArrayList<>();
    verdicts.add(compare(records, RATE, budget, "30 full requests/s").atLeast(0.95));
    verdicts.add(compare(records, THROTTLED, 2, "the most allowed").atMost(1));
    if (options.peer().isPresent()) {
      verdicts.add(compare(records, RATE, sinks.peer(), "generic HTTP sink").atLeast(5));
    }
    return verdicts;
  }

  private List<Verdict> instances() {
    double rounds = 1000.0 / SinkLoads.SLOW_CALL.toMillis();
    double budget = rounds * CONCURRENT_APPLIES * Endpoint.INSTANCES.limit;
    return List.of(
        compare(sinks.instances(), RATE, budget, "4 full requests at a time").atLeast(0.95));
  }

  private List<Verdict> eventsSource() {
    double budget = (double) SourceLoads.EVENT_REQUESTS_PER_SECOND * SourceLoads.EVENTS_PER_PAGE;
    return List.of(compare(sources.events(), RATE, budget, "23 full pages/s").atLeast(0.95));
  }

  private List<Verdict> fill() {
    return Stream.of(
            ordinary.rate(Shape.PLAIN),
            sinks.records(),
            sinks.instances(),
            sinks.events(),
            sinks.raw())
        .map(sink -> compare(sink, FILL, 100, "CDF's limit").atLeast(0.9))
        .toList();
  }

  private List<Verdict> latency() {
    return List.of(
        compare(latency.toCdf(), P99, latency.lingerMillis() + 100, "linger + 100 ms").atMost(1),
        compare(latency.toKafka(), P99, 200, "the most allowed").atMost(1));
  }

  /** Time per item may grow 1.3 times, so the rate may fall to 0.77. */
  private List<Verdict> scale() {
    SinkLoads.Scale rate = sinks.scaleOfRate();
    SinkLoads.Scale heap = sinks.scaleOfHeap();
    return List.of(
        compare(rate.moreMessages(), RATE, rate.base(), "a tenth of the messages").atLeast(0.77),
        compare(rate.moreSeries(), RATE, rate.base(), "a tenth of the series").atLeast(0.77),
        compare(heap.moreMessages(), HEAP, heap.base(), "a tenth of the messages").atMost(1.3),
        compare(heap.moreSeries(), HEAP, heap.base(), "a tenth of the series").atMost(1.3));
  }
}
