package io.cdfconnect.sink.mapping.formats;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The manual's page on input formats, whose examples the tests run. */
final class InputFormatsPage {
  static final Path DOCS = Path.of("../docs");

  /** A heading and the text under it. */
  record Section(String text) {
    /** The first JSON block of a recipe. */
    String input() {
      return blocks("json").get(0);
    }

    String program() {
      return blocks("jq").get(0);
    }

    /** The second JSON block of a recipe. */
    String output() {
      return blocks("json").get(1);
    }

    /** The link to the file in config-examples whose name holds this text. */
    Path example(String part) {
      return DOCS.resolve(find("]\\((\\.\\./config-examples/[^)]*" + part + "[^)]*)\\)").get(0));
    }

    /** The rows of the table of points, as {@link StoredPoints} shows them. */
    List<String> points() {
      return find("(?m)^\\| (`.*` \\| \\d\\d:\\d\\d.*) \\|$").stream()
          .map(row -> row.replace("`", ""))
          .toList();
    }

    private List<String> blocks(String language) {
      return find("(?s)```" + language + "\n(.*?)```");
    }

    private List<String> find(String regex) {
      return Pattern.compile(regex).matcher(text).results().map(m -> m.group(1)).toList();
    }

    @Override
    public String toString() {
      return text.lines().findFirst().orElseThrow();
    }
  }

  private InputFormatsPage() {}

  static Stream<Section> recipes() throws IOException {
    return sections().filter(section -> section.text().contains("```jq"));
  }

  static Stream<Section> formats() throws IOException {
    return sections().filter(section -> !section.points().isEmpty());
  }

  private static Stream<Section> sections() throws IOException {
    return Stream.of(Files.readString(DOCS.resolve("input-formats.md")).split("\n##+ "))
        .map(Section::new);
  }
}
