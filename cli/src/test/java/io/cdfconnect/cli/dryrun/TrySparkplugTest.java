package io.cdfconnect.cli.dryrun;

import static org.assertj.core.api.Assertions.assertThat;

import io.cdfconnect.cli.Run;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class TrySparkplugTest {
  private static final Path RECIPES = Path.of("../config-examples/recipes");

  @Test
  void birthsStayInMemorySoTheRecipeRunsWithoutALogin() {
    Run run =
        Run.of(
            "",
            "try",
            RECIPES.resolve("sparkplug-sink.json"),
            RECIPES.resolve("sparkplug-messages.tsv"),
            "--as",
            "base64");

    assertThat(run.rows())
        .contains("line 3 insert plant/edge-1/pump-7/Valve 2026-03-04T12:00:10Z closed Good")
        .anyMatch(row -> row.startsWith("line 5 bad") && row.contains("Alias 3"));
  }
}
