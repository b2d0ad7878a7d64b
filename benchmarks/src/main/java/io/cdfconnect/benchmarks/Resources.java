package io.cdfconnect.benchmarks;

import static java.util.stream.Collectors.joining;

import io.cdfconnect.benchmarks.baseline.Readings;
import io.cdfconnect.emulator.EmulatedProject;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Creates what the loads need in CDF, so that no run spends time on it. */
final class Resources {
  static final String SPACE = "bench";
  static final String STREAM = "alarms";
  static final String SUBSCRIPTION = "readings";
  static final String CONTAINER =
      "{\"type\":\"container\",\"space\":\"bench\",\"externalId\":\"Alarm\"}";

  private Resources() {}

  static void series(EmulatedProject project, int count) {
    post(
        project,
        "/timeseries",
        count,
        1000,
        i -> "{\"externalId\":\"" + Readings.series(i) + "\"}");
  }

  /** A subscription to all the series. It sees only what is written after this. */
  static void subscription(EmulatedProject project) {
    project.post(
        "/timeseries/subscriptions",
        """
        {"items": [{"externalId": "%s", "partitionCount": 1,
          "filter": {"prefix": {"property": ["externalId"], "value": "%s"}}}]}
        """
            .formatted(SUBSCRIPTION, Readings.PREFIX));
  }

  /** The container {@code bench:Alarm}, for {@code record} or {@code node}. */
  static void container(EmulatedProject project, String usedFor) {
    project.post("/models/spaces", "{\"items\": [{\"space\": \"" + SPACE + "\"}]}");
    project.post(
        "/models/containers",
        """
        {"items": [{"space": "%s", "externalId": "Alarm", "usedFor": "%s", "properties": {
          "origin": {"type": {"type": "text"}},
          "sensor": {"type": {"type": "text"}}, "text": {"type": {"type": "text"}},
          "severity": {"type": {"type": "int32"}}, "reading": {"type": {"type": "float64"}}}}]}
        """
            .formatted(SPACE, usedFor));
  }

  static void stream(EmulatedProject project) {
    container(project, "record");
    project.post(
        "/streams",
        """
        {"items": [{"externalId": "%s", "settings": {"template": {"name": "ImmutableTestStream"}}}]}
        """
            .formatted(STREAM));
  }

  /** Posts {@code count} items, {@code perCall} at a time. */
  static void post(
      EmulatedProject project, String path, int count, int perCall, IntFunction<String> item) {
    for (int from = 0; from < count; from += perCall) {
      project.post(
          path,
          IntStream.range(from, Math.min(count, from + perCall))
              .mapToObj(item)
              .collect(joining(",", "{\"items\":[", "]}")));
    }
  }
}
