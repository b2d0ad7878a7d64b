package io.cdfconnect.benchmarks;

import static java.util.Objects.requireNonNull;

import java.util.List;

/** The timed runs of one connector on one load. */
record Measurement(String name, List<Sample> samples) {

  boolean has(Figure figure) {
    return samples.get(0).figures().containsKey(figure);
  }

  double median(Figure figure) {
    double[] values = sorted(figure);
    return (values[(values.length - 1) / 2] + values[values.length / 2]) / 2;
  }

  /** The lowest and the highest run. */
  String range(Figure figure) {
    double[] values = sorted(figure);
    return figure.format(values[0]) + " to " + figure.format(values[values.length - 1]);
  }

  private double[] sorted(Figure figure) {
    return samples.stream()
        .mapToDouble(sample -> requireNonNull(sample.figures().get(figure)))
        .sorted()
        .toArray();
  }
}
