package io.cdfconnect.benchmarks;

import io.cdfconnect.benchmarks.Meter.Window;
import io.cdfconnect.emulator.EmulatedProject;
import io.cdfconnect.emulator.control.Fault;
import io.cdfconnect.emulator.control.Writes;
import io.cdfconnect.sandbox.Worker;
import io.cdfconnect.sandbox.client.ConnectorConfig;
import io.cdfconnect.sandbox.io.Disk;
import io.cdfconnect.sandbox.io.SandboxException;
import io.cdfconnect.sandbox.io.Wait;
import java.time.Duration;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A sink that drains a backlog into a new project.
 *
 * @param setUp prepares the project, and gives the connector
 */
record SinkRun(
    Rig rig,
    Worker worker,
    Endpoint endpoint,
    long items,
    Function<EmulatedProject, ConnectorConfig> setUp) {
  private static final Pattern HISTOGRAM_TOTAL = Pattern.compile("(?m)^Total\\s+\\d+\\s+(\\d+)");
  private static final Duration TIME_TO_FILL_BUFFER = Duration.ofSeconds(1);

  /** Where a sink writes, and how many items CDF takes there in one request. */
  enum Endpoint {
    DATAPOINTS("/timeseries/data", Writes.Kind.DATAPOINT, 100_000),
    RECORDS("/streams/*/records", Writes.Kind.RECORD, 1000),
    INSTANCES("/models/instances", Writes.Kind.INSTANCE, 1000),
    EVENTS("/events", Writes.Kind.EVENT, 1000),
    RAW("/raw/dbs/*/tables/*/rows", Writes.Kind.RAW_ROW, 10_000);

    final String path;
    final int limit;
    private final Writes.Kind kind;

    Endpoint(String path, Writes.Kind kind, int limit) {
      this.path = path;
      this.kind = kind;
      this.limit = limit;
    }
  }

  Sample time() {
    EmulatedProject project = rig.newProject(false);
    ConnectorConfig sink = setUp.apply(project);
    Meter meter = meter(project, sink);
    Window window = rig.with(worker, sink, () -> meter.run(items));
    Meter.verify(sink.name(), items, meter.count().getAsLong());
    rig.remove(project);
    return Sample.of(window, project.stats(endpoint.path), endpoint.limit);
  }

  /**
   * The worker's live heap at its worst: halfway through, with CDF silent and the buffer full. What
   * it has over the idle worker is the task's.
   */
  Sample heap() {
    EmulatedProject project = rig.newProject(false);
    ConnectorConfig sink = setUp.apply(project);
    double idle = liveMib();
    double live =
        rig.with(
            worker,
            sink,
            () -> {
              meter(project, sink).reach(items / 2);
              project.faults().add(Fault.hang().on(endpoint.path));
              Wait.pause(TIME_TO_FILL_BUFFER);
              double full = liveMib();
              project.faults().clear();
              return full;
            });
    rig.remove(project);
    return new Sample(Map.of(Figure.HEAP, live, Figure.HEAP_GROWTH, live - idle));
  }

  private double liveMib() {
    String histogram = worker.jcmd("GC.class_histogram");
    Disk.write(rig.file("histogram"), histogram);
    Matcher total = HISTOGRAM_TOTAL.matcher(histogram);
    if (!total.find()) {
      throw new SandboxException("jcmd gave no class histogram: " + histogram);
    }
    return Double.parseDouble(total.group(1)) / (1 << 20);
  }

  private Meter meter(EmulatedProject project, ConnectorConfig sink) {
    return new Meter(worker, sink.name(), () -> project.writes().count(endpoint.kind));
  }
}
