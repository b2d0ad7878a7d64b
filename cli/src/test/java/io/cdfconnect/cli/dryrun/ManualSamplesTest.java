package io.cdfconnect.cli.dryrun;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.cli.Run;
import io.cdfconnect.common.json.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** Keeps what the manual shows of {@code try} in step with the command. */
class ManualSamplesTest {
  private static final Path ROOT = Path.of("..");

  /** A command with its config and its messages, and the output that the page shows under it. */
  private static final Pattern TRY =
      Pattern.compile("bin/cdf-connect try (\\S+) (\\S+)\n(?:```\n\n```\n)?(MESSAGE[^`]+)```");

  private record Sample(Path config, Path messages, String output) {
    static Sample on(String page) throws IOException {
      Matcher found = TRY.matcher(Files.readString(ROOT.resolve(page)));
      assertThat(found.find()).as("%s shows a run of try", page).isTrue();
      return new Sample(ROOT.resolve(found.group(1)), ROOT.resolve(found.group(2)), found.group(3));
    }

    /** What the command prints when it is run from the root of the checkout. */
    String printed() {
      return Run.of("", "try", config, messages).out().replace(ROOT + "/", "");
    }
  }

  @Test
  void theReadmeShowsWhatTryPrints() throws IOException {
    Sample sample = Sample.on("README.md");

    assertThat(sample.output()).isEqualToNormalizingNewlines(sample.printed());
  }

  @Test
  void theCommandsPageShowsWhatTryPrints() throws IOException {
    Sample sample = Sample.on("docs/cdf-connect.md");

    assertThat(sample.output()).isEqualToNormalizingNewlines(sample.printed());
  }

  @Test
  void theReadmeShowsTheMessageAndTheKeysOfTheFilesThatItRuns() throws IOException {
    Sample sample = Sample.on("README.md");
    JsonNode config = Json.parse(Files.readString(sample.config())).get("config");

    assertThat(Json.parse(readmeBlock("json")))
        .isEqualTo(Json.parse(Files.readString(sample.messages())));
    assertThat(readmeBlock("properties").lines().map(line -> line.split("=", 2)))
        .isNotEmpty()
        .allSatisfy(pair -> assertThat(config.path(pair[0]).asText()).isEqualTo(pair[1]));
  }

  private static String readmeBlock(String language) throws IOException {
    Matcher found =
        Pattern.compile("```" + language + "\n([^`]+)```")
            .matcher(Files.readString(ROOT.resolve("README.md")));
    assertThat(found.find()).as("The README has a block of %s", language).isTrue();
    return found.group(1);
  }
}
