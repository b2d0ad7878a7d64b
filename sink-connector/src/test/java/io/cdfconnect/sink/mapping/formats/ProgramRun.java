package io.cdfconnect.sink.mapping.formats;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.common.json.Json;
import io.cdfconnect.sink.mapping.jq.JqBudget;
import io.cdfconnect.sink.mapping.jq.JqProgram;
import io.cdfconnect.sink.spi.BadMessageException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** What a jq program gives for one document: its outputs, and its error or null. */
record ProgramRun(List<JsonNode> outputs, String error) {
  /** Version 1.6 of jq holds every number as a double. */
  private static final Comparator<JsonNode> NUMBERS_AS_DOUBLES =
      (a, b) ->
          ((a.isNumber() && b.isNumber()) ? a.asDouble() == b.asDouble() : a.equals(b)) ? 0 : 1;

  static ObjectNode variables(String key, Long timestamp) {
    ObjectNode variables = Json.object().put("key", key).put("timestamp", timestamp);
    variables.put("topic", "plant").put("partition", 0).put("offset", 0).putObject("headers");
    return variables;
  }

  /** Runs the program as the sinks do. */
  static ProgramRun of(String program, JsonNode input, ObjectNode variables) {
    JqProgram compiled =
        JqProgram.compile(
            program,
            variables.properties().stream().map(Map.Entry::getKey).collect(Collectors.toSet()));
    List<JsonNode> outputs = new ArrayList<>();
    try {
      compiled.run(input, variables::get, new JqBudget(input.toString().length()), outputs::add);
      return new ProgramRun(outputs, null);
    } catch (BadMessageException e) {
      return new ProgramRun(outputs, e.getMessage());
    }
  }

  static List<JsonNode> documents(String text) throws IOException {
    return Json.MAPPER
        .readerFor(JsonNode.class)
        .<JsonNode>readValues(Json.MAPPER.createParser(text))
        .readAll();
  }

  void assertOutputs(List<JsonNode> expected) {
    assertThat(outputs)
        .usingElementComparator((a, b) -> a.equals(NUMBERS_AS_DOUBLES, b) ? 0 : 1)
        .isEqualTo(expected);
  }
}
