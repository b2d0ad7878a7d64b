package io.cdfconnect.sink.mapping.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Users try programs with the jq command, so it must agree with the library in the plugin. */
@EnabledIfSystemProperty(named = "jq.command", matches = ".+", disabledReason = "Needs -Preal-jq")
class RealJqTest {
  @ParameterizedTest
  @MethodSource("io.cdfconnect.sink.mapping.formats.FormatCase#all")
  void aBundledProgramGivesTheSameOutput(FormatCase given) throws Exception {
    boolean isLines = given.format().equals("line-protocol");
    List<JsonNode> documents = isLines ? new ArrayList<>() : ProgramRun.documents(given.message());
    if (isLines) {
      LineProtocol.read(given.message(), documents::add, badLine -> {});
    }
    String program = FormatCase.resource((isLines ? "telegraf" : given.format()) + ".jq");
    for (JsonNode document : documents) {
      compare(program, document, ProgramRun.variables(given.key(), given.timestamp()));
    }
  }

  @ParameterizedTest
  @MethodSource("io.cdfconnect.sink.mapping.formats.InputFormatsPage#recipes")
  void aRecipeGivesTheSameOutput(InputFormatsPage.Section recipe) throws Exception {
    for (JsonNode document : ProgramRun.documents(recipe.input())) {
      compare(recipe.program(), document, ProgramRun.variables(null, FormatCase.KAFKA_TIMESTAMP));
    }
  }

  private static void compare(String program, JsonNode input, ObjectNode variables)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of(System.getProperty("jq.command")));
    variables
        .properties()
        .forEach(v -> command.addAll(List.of("--argjson", v.getKey(), v.getValue().toString())));
    command.add(program);
    Process jq = new ProcessBuilder(command).start();
    try (OutputStream in = jq.getOutputStream()) {
      in.write(input.toString().getBytes(UTF_8));
    }
    String output = new String(jq.getInputStream().readAllBytes(), UTF_8);
    String error = new String(jq.getErrorStream().readAllBytes(), UTF_8);

    ProgramRun own = ProgramRun.of(program, input, variables);

    own.assertOutputs(ProgramRun.documents(output));
    if (jq.waitFor() == 0) {
      assertThat(own.error()).isNull();
    } else {
      assertThat(own.error()).contains(error.replaceFirst("^jq: error \\(.*?\\): ", "").strip());
    }
  }
}
