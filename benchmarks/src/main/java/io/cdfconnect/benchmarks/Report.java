package io.cdfconnect.benchmarks;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** The results as Markdown tables. */
final class Report {
  private Report() {}

  static String targets(List<Verdict> verdicts) {
    return table(
        List.of("Case", "Measured", "Baseline", "Ratio", "Target", "Met"),
        verdicts.stream().map(Report::row).toList());
  }

  /** Every median, with the spread of the runs behind the main one. */
  static String measurements(List<Measurement> measurements) {
    List<String> titles = new ArrayList<>(List.of("Measurement"));
    Arrays.stream(Figure.values()).forEach(figure -> titles.add(figure.title));
    return table(titles, measurements.stream().map(Report::row).toList());
  }

  private static List<String> row(Verdict verdict) {
    return List.of(
        verdict.subject(),
        verdict.measured(),
        verdict.baseline(),
        verdict.ratio(),
        verdict.target(),
        verdict.met() ? "yes" : "**no**");
  }

  private static List<String> row(Measurement measurement) {
    List<String> cells = new ArrayList<>(List.of(measurement.name()));
    for (Figure figure : Figure.values()) {
      if (!measurement.has(figure)) {
        cells.add("");
      } else if (figure == Figure.RATE || figure == Figure.P99) {
        cells.add(
            figure.withUnit(measurement.median(figure)) + " (" + measurement.range(figure) + ")");
      } else {
        cells.add(figure.withUnit(measurement.median(figure)));
      }
    }
    return cells;
  }

  private static String table(List<String> titles, List<List<String>> rows) {
    return line(titles)
        + line(Collections.nCopies(titles.size(), "-"))
        + rows.stream().map(Report::line).collect(joining());
  }

  private static String line(List<String> cells) {
    return "| " + String.join(" | ", cells) + " |\n";
  }
}
