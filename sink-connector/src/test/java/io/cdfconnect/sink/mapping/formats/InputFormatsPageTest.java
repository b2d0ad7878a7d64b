package io.cdfconnect.sink.mapping.formats;

import static io.cdfconnect.sink.mapping.formats.FormatCase.KAFKA_TIMESTAMP;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.common.json.Json;
import io.cdfconnect.sink.EmulatedSink;
import io.cdfconnect.sink.mapping.formats.InputFormatsPage.Section;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class InputFormatsPageTest {
  @RegisterExtension final EmulatedSink sink = EmulatedSink.datapoints();

  @Test
  void everyFormatHasAnExample() throws IOException {
    List<String> formats = new ArrayList<>(FormatCase.FORMATS);
    formats.add("csv");

    assertThat(InputFormatsPage.formats())
        .map(section -> section.example("-sink").getFileName().toString())
        .containsExactlyElementsOf(formats.stream().map(name -> name + "-sink.json").toList());
  }

  @ParameterizedTest
  @MethodSource("io.cdfconnect.sink.mapping.formats.InputFormatsPage#formats")
  void anExampleAndItsSampleGiveThePointsInTheTable(Section format) throws IOException {
    JsonNode config = Json.parse(Files.readString(format.example("-sink"))).get("config");
    // The connection's keys are set already, and stay aimed at the emulator.
    config
        .properties()
        .forEach(key -> sink.config.putIfAbsent(key.getKey(), key.getValue().asText()));

    assertThat(sink.validate()).isEmpty();
    assertThat(write(Files.readString(format.example("-message")))).isEmpty();
    assertThat(StoredPoints.of(sink.project)).containsExactlyInAnyOrderElementsOf(format.points());
  }

  @ParameterizedTest
  @MethodSource("io.cdfconnect.sink.mapping.formats.InputFormatsPage#recipes")
  void aRecipeGivesItsOutputAndTheSinkTakesIt(Section recipe) throws IOException {
    List<JsonNode> outputs = new ArrayList<>();
    for (JsonNode document : ProgramRun.documents(recipe.input())) {
      ProgramRun run =
          ProgramRun.of(recipe.program(), document, ProgramRun.variables(null, KAFKA_TIMESTAMP));
      assertThat(run.error()).isNull();
      outputs.addAll(run.outputs());
    }
    new ProgramRun(outputs, null).assertOutputs(ProgramRun.documents(recipe.output()));

    sink.set("cdf.jq=" + recipe.program(), "cdf.on.delete=delete");
    assertThat(write(recipe.input())).isEmpty();
    // A recipe's delete removes one of its own points.
    assertThat(StoredPoints.of(sink.project))
        .hasSize(outputs.stream().mapToInt(item -> item.has("$delete") ? -1 : 1).sum());
  }

  private List<String> write(String message) {
    return sink.write(NamedFormatsTest.record(null, KAFKA_TIMESTAMP, message));
  }
}
