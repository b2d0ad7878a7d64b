package io.cdfconnect.cli.dryrun;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fasterxml.jackson.core.JsonProcessingException;
import io.cdfconnect.cli.terminal.WrongCallException;
import io.cdfconnect.common.json.Json;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * How the bytes of a file are cut into messages. They are handled as ISO 8859-1, which keeps every
 * byte, so that the sink decodes them as it would those from Kafka.
 */
enum InputForm {
  /** One message a line. */
  LINES,
  /** All the bytes are one message. */
  MESSAGE,
  /** One message a line, with the value in base64. */
  BASE64;

  private static final String UTF8_MARK = "\u00EF\u00BB\u00BF";
  private static final Pattern BINARY =
      Pattern.compile("[\\x00-\\x08\\x0E-\\x1F]|^\\xFF\\xFE|^\\xFE\\xFF");

  /** One message. The line is 0 for a whole file. */
  @SuppressWarnings("ArrayRecordComponent") // Only handed on.
  record Part(int line, byte @Nullable [] key, byte @Nullable [] value) {}

  /** What shows that the bytes are one message, which cutting them into lines would spoil. */
  static Optional<String> signOfOneMessage(byte[] bytes, boolean isCsv) {
    String text = text(bytes);
    if (BINARY.matcher(text).find()) {
      return Optional.of("it is binary, gzip or UTF-16");
    }
    if (isCsv) {
      return Optional.of("the config's input format is csv");
    }
    List<String> lines = text.lines().filter(line -> !line.isBlank()).toList();
    if (lines.isEmpty() || !opensJson(lines.get(0))) {
      return Optional.empty();
    }
    // A first line that is broken JSON is only a bad message, unless the next line carries it on.
    boolean continues =
        lines.size() > 1
            && !isJson(lines.get(0).split("\t", 2)[0])
            && (isJson(text) || lines.get(1).matches("(?s)[\\s\"}\\],].*"));
    boolean tabIsInside = lines.size() == 1 && text.strip().contains("\t") && isJson(text);
    return continues || tabIsInside
        ? Optional.of("it is JSON with line breaks or tabs")
        : Optional.empty();
  }

  List<Part> cut(byte[] bytes) {
    if (this == MESSAGE) {
      return List.of(new Part(0, null, bytes));
    }
    List<Part> parts = new ArrayList<>();
    List<String> lines = text(bytes).lines().toList();
    for (int number = 1; number <= lines.size(); number++) {
      String line = lines.get(number - 1);
      if (!line.isBlank()) {
        int tab = line.indexOf('\t');
        String value = line.substring(tab + 1);
        parts.add(
            new Part(
                number,
                tab < 0 ? null : line.substring(0, tab).getBytes(ISO_8859_1),
                value.isEmpty() ? null : value(value, number)));
      }
    }
    return parts;
  }

  private byte[] value(String text, int line) {
    try {
      return this == BASE64 ? Base64.getDecoder().decode(text.strip()) : text.getBytes(ISO_8859_1);
    } catch (IllegalArgumentException e) {
      throw new WrongCallException("Line %d is not base64: %s.".formatted(line, e.getMessage()));
    }
  }

  private static String text(byte[] bytes) {
    String text = new String(bytes, ISO_8859_1);
    return text.startsWith(UTF8_MARK) ? text.substring(UTF8_MARK.length()) : text;
  }

  private static boolean opensJson(String line) {
    return line.stripLeading().startsWith("{") || line.stripLeading().startsWith("[");
  }

  private static boolean isJson(String text) {
    try {
      return !Json.parse(text).isMissingNode();
    } catch (JsonProcessingException e) {
      return false;
    }
  }
}
