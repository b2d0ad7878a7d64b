package io.cdfconnect.sink.mapping.jq;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.cdfconnect.sink.spi.BadMessageException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class JqProgramTest {
  private static final ObjectMapper JSON =
      new ObjectMapper().enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS);

  private static ArrayNode run(String program, JsonNode input, long bytes) {
    ArrayNode outputs = JSON.createArrayNode();
    JqProgram.compile(program, Set.of("key"))
        .run(input, TextNode::valueOf, new JqBudget(bytes), outputs::add);
    return outputs;
  }

  private static ArrayNode run(String program) {
    return run(program, NullNode.getInstance(), 100);
  }

  static Stream<Arguments> answersOfJq() throws IOException {
    try (InputStream in = JqProgramTest.class.getResourceAsStream("same-as-jq.txt")) {
      List<String> lines = new String(in.readAllBytes(), StandardCharsets.UTF_8).lines().toList();
      return IntStream.range(0, lines.size() / 2)
          .mapToObj(i -> Arguments.of(lines.get(2 * i + 1), lines.get(2 * i + 2)));
    }
  }

  @ParameterizedTest
  @MethodSource("answersOfJq")
  void givesWhatJqGives(String program, String outputs) {
    assertThat(run(program)).hasToString(outputs);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      textBlock =
          """
          "9007199254740993" | tonumber | floor, -., . == . - 1 => [9007199254740993,-9007199254740993,false]
          [1, 2, 3] | map_values(select(. > 2)) => [[3]]
          "2026-03-04T13:00:00.5+01:00" | fromdate * 1000 => [1772625600500]
          "2026-03-04 13:00 +0100" | strptime("%F %R %z") | mktime => [1772625600]
          try ((1)? | error("later")) catch . => ["later"]
          "ab" | gsub(""; "-"), $key => ["-a-b-","key"]
          "1e999999999" | tonumber as $n | [1][$n], ([1] | getpath([$n])) => [null,null]
          """)
  void differsFromJqAsTheManualSays(String program, String outputs) {
    assertThat(run(program)).hasToString(outputs);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      textBlock =
          """
          .a | ] => syntax error: unexpected ']' (line 1, column 6)
          if false then foo else 1 end => unknown function foo/0 (line 1, column 15)
          map(.; .) => unknown function map/2; there is map/1 (line 1, column 1)
          (1 as $x | $x), $x => unknown variable $x (line 1, column 17)
          (def f: 1; f) | f => unknown function f/0 (line 1, column 17)
          $ENV => unknown variable $ENV
          env => unknown function env/0
          input => unknown function input/0
          now => use $timestamp
          import "a" as a; . => modules are not available
          break $out => unknown label $out
          .a // 0 as $x | $x => what 'as' binds
          try .a // 1 => where 'try' ends
          .a = .b // 1 => what '//' applies to
          """)
  void refusesABrokenProgram(String program, String reason) {
    assertThatThrownBy(() -> JqProgram.compile(program, Set.of()))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(reason);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      textBlock =
          """
          def f: 1 + f; f => expressions deep
          range(1e18) => items
          range(1e18) | empty => steps
          [range(1e18)] => memory
          [range(1e18) | "x" * 1000] => memory
          "x" * 1e12 => memory
          "x" | until(false; . + .) => memory
          "x" | until(false; "\\(.)\\(.)") => memory
          reduce range(99) as $i ([1]; . + .) => memory
          reduce range(99) as $i (1; [., .]) | tojson => characters
          reduce range(99) as $i ({}; .a = . | .b = .) => characters
          reduce range(1e6) as $i (1; [.]) => nested
          .[2000000000] = 1 => memory
          setpath([1e300]; 1) => memory
          ("x" * 100000) as $s | [range(9999)] | join($s) => memory
          "x" * 9999 | . as $s | gsub("x"; $s) => characters
          "a" * 99 | test("(.*a){30}b") => steps
          "" | test("(|)" * 60 + "(?!)") => steps
          ("x" * 1000000) as $s | range(1000) | $s => of output
          """)
  void stopsARunawayProgramThatTriesToCatchIt(String program, String bound) {
    assertThatThrownBy(() -> run("try (" + program + ") catch 0"))
        .isInstanceOf(BadMessageException.class)
        .hasMessageContainingAll("passed a bound", bound);
  }

  @Test
  void overflowAndTheProgramsOwnErrorsAreBadMessages() {
    for (String sum : List.of("+ 1", "* 2", "- -1")) {
      assertThatThrownBy(() -> run(Long.MAX_VALUE + sum)).hasMessageContaining("overflows");
    }
    assertThatThrownBy(() -> run("error(\"text\")"))
        .isInstanceOf(BadMessageException.class)
        .hasMessage("text");
  }

  @Test
  void theCallersExceptionsPassThroughATry() {
    RuntimeException failure = new IllegalStateException();
    JqProgram program = JqProgram.compile("try (. // $key) catch 0", Set.of("key"));
    for (JsonNode input : List.of(NullNode.getInstance(), BooleanNode.TRUE)) {
      assertThatThrownBy(
              () ->
                  program.run(
                      input,
                      name -> {
                        throw failure;
                      },
                      new JqBudget(0),
                      output -> {
                        throw failure;
                      }))
          .isSameAs(failure);
    }
  }

  @Test
  void everyBuiltinCompiles() {
    assertThat(Builtins.writtenInJq()).allMatch(signature -> Builtins.find(signature) != null);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      value = {
        "map({externalId: .id, timestamp: .t, value: .v, status: .q})",
        ".[].t += 1 | del(.[].q)",
        "sort_by(.t)"
      })
  void theLargestMessageFitsAndCopiedNodesStayTheSame(String program) throws IOException {
    JsonNode reading = JSON.readTree("{\"id\":\"Ch1.Flow\",\"v\":1.5,\"q\":true,\"t\":17726256}");
    int count = program.startsWith(".") ? 100_000 : 300_000;
    JsonNode readings = JSON.createArrayNode().addAll(Collections.nCopies(count, reading));

    JsonNode items = run(program, readings, 16 << 20).get(0);

    assertThat(items.size()).isEqualTo(count);
    assertThat(items.get(0).valueStream()).anyMatch(value -> value.equals(reading.get("v")));
    assertThat(run("{a: .v}", reading, 0).get(0).get("a")).isSameAs(reading.get("v"));
  }
}
