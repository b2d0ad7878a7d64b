package io.cdfconnect.sink.mapping.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.stream.Stream;

/**
 * A message and what the datapoints sink must make of it: one paragraph of a format's {@code
 * .cases} file. Its lines are:
 *
 * <pre>
 * # the promise
 * set cdf.key=value
 * key the message's key
 * no Kafka timestamp
 * &gt; a line of the message
 * series | time | value | status
 * ! words in the reason of its dead letter
 * skipped
 * </pre>
 */
record FormatCase(String format, List<String> lines) {
  static final List<String> FORMATS =
      List.of("kepware", "opcua-pubsub", "telegraf", "line-protocol", "senml", "pi-web-api");

  /** 2026-03-04T12:30:00.250Z. */
  static final long KAFKA_TIMESTAMP = 1772627400250L;

  static Stream<FormatCase> all() {
    return FORMATS.stream()
        .flatMap(
            format ->
                Stream.of(resource(format + ".cases").split("\n\n"))
                    .map(paragraph -> new FormatCase(format, paragraph.lines().toList())));
  }

  static String resource(String name) {
    try (InputStream in = FormatCase.class.getResourceAsStream(name)) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  String message() {
    return String.join("\n", after("> "));
  }

  String key() {
    return after("key ").stream().findFirst().orElse(null);
  }

  Long timestamp() {
    return lines.contains("no Kafka timestamp") ? null : KAFKA_TIMESTAMP;
  }

  String[] settings() {
    return after("set ").toArray(String[]::new);
  }

  List<String> points() {
    return lines.stream().filter(line -> line.contains(" | ")).toList();
  }

  List<String> reasons() {
    return after("! ");
  }

  boolean isSkipped() {
    return lines.contains("skipped");
  }

  private List<String> after(String prefix) {
    return lines.stream()
        .filter(line -> line.startsWith(prefix))
        .map(line -> line.substring(prefix.length()))
        .toList();
  }

  @Override
  public String toString() {
    return format + ": " + after("# ").get(0);
  }
}
