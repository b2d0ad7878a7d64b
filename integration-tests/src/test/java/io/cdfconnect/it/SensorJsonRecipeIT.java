package io.cdfconnect.it;

import static org.assertj.core.api.Assertions.assertThat;

import io.cdfconnect.emulator.datapoints.Datapoint;
import io.cdfconnect.it.harness.Stack;
import io.cdfconnect.sandbox.Checkout;
import io.cdfconnect.sandbox.client.ConnectorConfig;
import io.cdfconnect.sandbox.client.DeadLetter;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class SensorJsonRecipeIT {
  private static final long NOON = Instant.parse("2026-03-04T12:00:00Z").toEpochMilli();

  @RegisterExtension final Stack stack = new Stack();

  @Test
  void theRecipesFilesGiveWhatItsPageShows() throws IOException {
    ConnectorConfig sink = stack.example("recipes/sensor-json-sink");
    stack.start(sink);

    stack
        .kafka()
        .produce(
            sink.get("topics"),
            Files.readAllLines(Checkout.EXAMPLES.resolve("recipes/sensor-json-messages.jsonl")));
    stack.awaitCommitted(sink);

    assertThat(stack.cdf().datapoints("pump-7.flow"))
        .containsExactly(
            new Datapoint(NOON, 118.5, 0),
            new Datapoint(NOON + 10_000, 119.25, 0x4000_0000L),
            new Datapoint(NOON + 20_000, null, 0x808C_0000L));
    assertThat(stack.cdf().datapoints("pump-7.valve"))
        .containsExactly(new Datapoint(NOON, "open", 0), new Datapoint(NOON + 10_000, "closed", 0));
    assertThat(stack.cdf().datapoints("pump-7.running"))
        .containsExactly(new Datapoint(NOON, 1.0, 0), new Datapoint(NOON + 30_000, 0.0, 0));
    List<DeadLetter> letters = stack.deadLetters(sink);
    assertThat(letters).extracting(DeadLetter::offset).containsExactly(3L);
    assertThat(Files.readString(Checkout.ROOT.resolve("docs/recipes/sensor-json.md")))
        .contains("reason: " + letters.get(0).reason() + "\n");
  }
}
