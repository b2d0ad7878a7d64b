package io.cdfconnect.benchmarks;

import io.cdfconnect.benchmarks.Meter.Window;
import io.cdfconnect.emulator.control.EndpointStats;
import io.cdfconnect.emulator.control.EndpointStats.Call;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** The figures of one run. */
record Sample(Map<Figure, Double> figures) {

  static Sample of(Figure figure, double value) {
    return new Sample(Map.of(figure, value));
  }

  static Sample of(Window window) {
    return new Sample(
        Map.of(Figure.RATE, window.itemsPerSecond(), Figure.CPU, window.cpuMicrosPerItem()));
  }

  /** With what CDF saw, of requests that may hold {@code limit} items. */
  static Sample of(Window window, EndpointStats cdf, int limit) {
    List<Call> accepted = cdf.recent().stream().filter(Call::succeeded).toList();
    List<Call> timed = accepted.stream().filter(call -> window.contains(call.endNanos())).toList();
    double itemsPerRequest =
        (timed.isEmpty() ? accepted : timed).stream().mapToInt(Call::items).average().orElseThrow();
    return new Sample(
        Map.of(
            Figure.RATE, window.itemsPerSecond(),
            Figure.CPU, window.cpuMicrosPerItem(),
            Figure.REQUEST_RATE, window.itemsPerSecond() / itemsPerRequest,
            Figure.FILL, 100 * itemsPerRequest / limit,
            Figure.THROTTLED, 100.0 * cdf.count(429) / cdf.calls()));
  }

  @Override
  public String toString() {
    return new TreeMap<>(figures)
        .entrySet().stream()
            .map(figure -> figure.getKey().withUnit(figure.getValue()))
            .collect(Collectors.joining(", "));
  }
}
