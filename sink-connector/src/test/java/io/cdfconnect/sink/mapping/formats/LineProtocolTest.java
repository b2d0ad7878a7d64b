package io.cdfconnect.sink.mapping.formats;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.common.json.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LineProtocolTest {
  private static final String NAME_CHARACTERS = "ab1,= \\\"'#é-.i";
  private static final String GOOD_LINE = "last f=1i";

  private final List<JsonNode> metrics = new ArrayList<>();
  private final List<String> reasons = new ArrayList<>();

  private void read(String text) {
    metrics.clear();
    reasons.clear();
    LineProtocol.read(text, metrics::add, bad -> reasons.add(bad.getMessage()));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          1                     | 1.0
          -1.234456e+78         | -1.234456E78
          1.                    | 1.0
          -.5E-1                | -0.05
          -9223372036854775808i | -9223372036854775808
          18446744073709551615u | 18446744073709551615
          t                     | true
          TRUE                  | true
          F                     | false
          False                 | false
          "true"                | "true"
          ""                    | ""
          "a, b=c d"            | "a, b=c d"
          "\\"hi\\""            | "\\"hi\\""
          "C:\\new\\\\"         | "C:\\\\new\\\\"
          "🚀"                  | "🚀"
          """)
  void aFieldHasTheValueThatInfluxDbGivesIt(String written, String json) {
    read("m f=" + written + " -5");

    assertThat(metrics)
        .map(JsonNode::toString)
        .containsExactly(
            "{\"name\":\"m\",\"tags\":{},\"fields\":{\"f\":" + json + "},\"timestamp\":-5}");
  }

  @Test
  void quotesAndBackslashesThatEscapeNothingBelongToAName() {
    read("\"a=b\\=c\",'k'=C:\\x\\\\y,id=ns=2;i\\=5 f=1");

    assertThat(metrics.get(0).get("name").asText()).isEqualTo("\"a=b\\=c\"");
    assertThat(metrics.get(0).at("/tags/'k'").asText()).isEqualTo("C:\\x\\y");
    assertThat(metrics.get(0).at("/tags/id").asText()).isEqualTo("ns=2;i=5");
  }

  @Test
  void linesAreCountedThroughCommentsBlankLinesAndStrings() {
    read("# one\r\n\r\n  m  f=\"x\ny\"  5 \r\nbad\r\nm f=1");

    assertThat(metrics).map(m -> m.at("/fields/f").asText()).containsExactly("x\ny", "1.0");
    assertThat(reasons).singleElement().asString().startsWith("Line 5 ");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          m                           | the name of a field
          ,t=1 f=1                    | a measurement
          m,t= f=1                    | a value for the tag "t"
          m,t f=1                     | = after the tag "t"
          m,t=1,t=2 f=1               | the tag "t" twice
          m f=1,f=2                   | the field "f" twice
          m f=1,                      | the name of a field
          m f=1,5                     | = after the field "5"
          m f=                        | a finite number
          m f=NaN                     | a finite number
          m f=1e999                   | a finite number
          m f=+1                      | a finite number
          m f=1d                      | a finite number
          m f=1.5i                    | a finite number
          m f=-1u                     | a finite number
          m f=tRue                    | a finite number
          m f='a'                     | a finite number
          m f=9223372036854775808i    | 64 bits
          m f=18446744073709551616u   | 64 bits
          m f="a                      | no closing quote
          m f="a"5                    | the end of the line
          m f=1 1.5                   | not a whole number
          m f=1 g=2                   | not a whole number
          m f=1 99999999999999999999  | 64 bits
          m f=1 5 6                   | the end of the line
          """)
  void aBadLineSaysWhyAndSparesTheNext(String line, String words) {
    read(line + "\n" + GOOD_LINE);

    assertThat(reasons).singleElement().asString().startsWith("Line 1 ").contains(words);
    assertThat(metrics).map(metric -> metric.get("name").asText()).containsExactly("last");
  }

  @ParameterizedTest
  @ValueSource(strings = {"m,t=1 f=1", "m f=1 1772625600", "m f=1i", "# c\nm,t=1 f=\"x\"\nmore"})
  void aLineWithATagATimeOrATypedIntegerLooksLikeLineProtocol(String text) {
    assertThat(LineProtocol.looksLike(text)).isTrue();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "open", "4.2", "Alarm level=3", "Set x=1 2", "a,b=c", "\"m,t=1 f=\"x\"", "#1"})
  void ordinaryTextDoesNot(String text) {
    assertThat(LineProtocol.looksLike(text)).isFalse();
  }

  @Test
  void anyMetricThatIsWrittenWithEscapesIsReadBack() {
    Random random = new Random(1);
    for (int i = 0; i < 5_000; i++) {
      ObjectNode metric = Json.object();
      String line = randomLine(random, metric);

      read(line);

      assertThat(metrics).as(line).containsExactly(metric);
    }
  }

  @Test
  void aDamagedLineIsReadOrReportedAndNeverHidesTheNext() {
    Random random = new Random(2);
    for (int i = 0; i < 20_000; i++) {
      StringBuilder line = new StringBuilder(randomLine(random, Json.object()));
      for (int edits = 1 + random.nextInt(4); edits > 0 && !line.isEmpty(); edits--) {
        int at = random.nextInt(line.length());
        line.replace(at, at + random.nextInt(3), text(random, NAME_CHARACTERS + "\n\r\t\0eu", 0));
      }

      read("x" + line + "\n" + GOOD_LINE);

      assertThat(metrics.size() + reasons.size()).as("%s", line).isGreaterThan(1);
      assertThat(metrics.get(metrics.size() - 1).get("name").asText()).isEqualTo("last");
      assertThat(metrics).allMatch(metric -> !metric.get("fields").isEmpty());
      if (LineProtocol.looksLike("x" + line)) {
        assertThat(metrics).as("%s", line).hasSizeGreaterThan(1);
      }
    }
  }

  /** Fills in the metric, and returns its line. */
  private static String randomLine(Random random, ObjectNode metric) {
    String name = "m" + text(random, NAME_CHARACTERS, 0);
    StringBuilder line = new StringBuilder(escape(name, ", "));
    ObjectNode tags = metric.put("name", name).putObject("tags");
    for (int i = random.nextInt(3); i > 0; i--) {
      String key = text(random, NAME_CHARACTERS, 0) + i;
      String value = text(random, NAME_CHARACTERS, 1);
      tags.put(key, value);
      line.append(',').append(escape(key, ",= ")).append('=').append(escape(value, ",= "));
    }
    ObjectNode fields = metric.putObject("fields");
    StringJoiner written = new StringJoiner(",", " ", "");
    for (int i = 1 + random.nextInt(3); i > 0; i--) {
      String key = text(random, NAME_CHARACTERS, 0) + i;
      String value =
          switch (random.nextInt(4)) {
            case 0 -> fields.put(key, random.nextLong()).get(key) + "i";
            case 1 -> fields.put(key, random.nextGaussian() * 1e7).get(key).toString();
            case 2 -> fields.put(key, random.nextBoolean()).get(key).toString();
            default -> {
              fields.put(key, text(random, NAME_CHARACTERS + "\n", 0));
              yield '"' + escape(fields.get(key).asText(), "\"") + '"';
            }
          };
      written.add(escape(key, ",= ") + "=" + value);
    }
    line.append(written);
    if (random.nextBoolean()) {
      line.append(' ').append(metric.put("timestamp", random.nextLong()).get("timestamp"));
    }
    return line.toString();
  }

  private static String text(Random random, String characters, int shortest) {
    StringBuilder text = new StringBuilder();
    for (int i = shortest + random.nextInt(4); i > 0; i--) {
      text.append(characters.charAt(random.nextInt(characters.length())));
    }
    return text.toString();
  }

  private static String escape(String text, String special) {
    return text.replaceAll("[\\\\" + special + "]", "\\\\$0");
  }
}
