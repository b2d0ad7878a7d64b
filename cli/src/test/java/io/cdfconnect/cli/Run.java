package io.cdfconnect.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.cli.terminal.Terminal;
import io.cdfconnect.common.json.Json;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** One run of the command inside the test's JVM. */
public record Run(int exitCode, String out, String err) {
  public static Run of(Map<String, String> variables, byte[] input, Object... args) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    int exitCode =
        Main.run(
            new Terminal(new ByteArrayInputStream(input), out, err, variables),
            Stream.of(args).map(String::valueOf).toArray(String[]::new));
    return new Run(exitCode, out.toString(UTF_8), err.toString(UTF_8));
  }

  public static Run of(String input, Object... args) {
    return of(Map.of(), input.getBytes(UTF_8), args);
  }

  /**
   * Writes a flat JSON config from lines of {@code key=value}. A later line replaces an earlier.
   */
  public static Path config(Path folder, String connector, String... lines) {
    ObjectNode config =
        Json.object().put("name", "test").put("connector.class", connector).put("topics", "plant");
    Stream.of(lines).map(line -> line.split("=", 2)).forEach(pair -> config.put(pair[0], pair[1]));
    try {
      return Files.write(Files.createTempFile(folder, "connector", ".json"), Json.bytes(config));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The lines of standard output, with one space between the columns. */
  public List<String> rows() {
    return out.lines().map(line -> line.replaceAll(" +", " ")).toList();
  }

  public JsonNode json() {
    try {
      return Json.parse(out);
    } catch (JsonProcessingException e) {
      throw new AssertionError(toString(), e);
    }
  }
}
