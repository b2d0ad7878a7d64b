package io.cdfconnect.sandbox.workload;

import io.cdfconnect.emulator.api.PathPattern;
import io.cdfconnect.emulator.api.Request;
import java.util.List;
import java.util.stream.Stream;

/** Tells the calls with which the workload's sinks change items from all other calls. */
public final class SinkWrites {
  private static final List<PathPattern> PATHS =
      Stream.of(
              "/timeseries/data",
              "/models/instances",
              "/models/instances/delete",
              "/streams/*/records/upsert",
              "/streams/*/records/delete",
              "/events",
              "/events/update",
              "/raw/dbs/*/tables/*/rows")
          .map(path -> new PathPattern("POST " + path))
          .toList();

  private SinkWrites() {}

  public static boolean includes(Request request) {
    return PATHS.stream().anyMatch(path -> path.matches(request));
  }
}
