package io.cdfconnect.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ReportTest {

  @Test
  void aTargetIsJudgedByTheRatioOfMedians() {
    Measurement sink = rates("Sink", 9000, 1000, 6000);
    Measurement baseline = rates("Baseline", 10_000, 50_000, 2000);
    Verdict.Comparison comparison = Verdict.compare(sink, Figure.RATE, baseline, "nothing");

    assertThat(Report.targets(List.of(comparison.atLeast(0.7), comparison.atMost(1))))
        .endsWith(
            """
            | Sink | 6,000 items/s | 10,000 items/s (nothing) | 0.60 | at least 0.7 | **no** |
            | Sink | 6,000 items/s | 10,000 items/s (nothing) | 0.60 | at most 1 | yes |
            """);
  }

  @Test
  void aRateComesWithTheSpreadOfItsRuns() {
    assertThat(Report.measurements(List.of(rates("Sink", 4000, 1000, 2000, 3000))))
        .contains("| Sink | 2,500 items/s (1,000 to 4,000) |");
  }

  @Test
  void optionsChooseCasesAndChangeKeys() {
    List<String> known = List.of("records", "fill");
    Options options =
        Options.parse(List.of("--only", "fill", "--set", "a=b=c", "--set=d=e", "--size=10"), known);

    assertThat(options.cases()).containsExactly("fill");
    assertThat(options.overrides()).isEqualTo(Map.of("a", "b=c", "d", "e"));
    assertThat(options.thousands(500)).isEqualTo(50_000);
    assertThatThrownBy(() -> Options.parse(List.of("--only", "record"), known))
        .hasMessageContaining("records, fill");
  }

  private static Measurement rates(String name, double... rates) {
    return new Measurement(
        name, Arrays.stream(rates).mapToObj(rate -> Sample.of(Figure.RATE, rate)).toList());
  }
}
