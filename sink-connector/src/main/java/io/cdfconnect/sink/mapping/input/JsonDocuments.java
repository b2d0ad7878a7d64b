package io.cdfconnect.sink.mapping.input;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.cdfconnect.sink.mapping.convert.Excerpt;
import io.cdfconnect.sink.mapping.convert.JsonReader;
import io.cdfconnect.sink.spi.BadMessageException;
import java.util.List;
import java.util.stream.Stream;

/** Finds the documents in text that is JSON, JSON Lines or one bare value. */
final class JsonDocuments {
  private JsonDocuments() {}

  static void read(String text, Parts out) {
    String trimmed = text.strip();
    if (trimmed.isEmpty()) {
      throw new BadMessageException(
          "The message is empty; expected JSON or a value. A tombstone has a null value instead.");
    }
    if (!JsonReader.opensJson(trimmed.charAt(0))) {
      readScalar(trimmed, out);
      return;
    }
    List<JsonNode> documents;
    try {
      documents = new JsonReader().read(text);
    } catch (BadMessageException e) {
      readLines(trimmed, e, out);
      return;
    }
    documents.forEach(out::add);
  }

  /** Parses text that may be JSON. Plain text has braces and quotes too: {@code {3F25-04E0}}. */
  static JsonNode parsedOrText(String text) {
    try {
      List<JsonNode> documents = new JsonReader().read(text);
      return documents.size() == 1 ? documents.get(0) : TextNode.valueOf(text);
    } catch (BadMessageException notJson) {
      return TextNode.valueOf(text);
    }
  }

  /** Text in quotes is read as JsonConverter would read it, which may give JSON text once more. */
  private static void readScalar(String text, Parts out) {
    if (text.contains("\n{") || text.contains("\n[")) {
      throw new BadMessageException(
          "The message has other text before its JSON: %s. Send the JSON alone."
              .formatted(Excerpt.of(text)));
    }
    boolean isJson = text.charAt(0) == '"' || List.of("null", "true", "false").contains(text);
    JsonNode value = isJson ? parsedOrText(text) : TextNode.valueOf(text);
    if (value.isTextual()
        && !value.asText().isEmpty()
        && JsonReader.opensJson(value.asText().charAt(0))) {
      read(value.textValue(), out);
    } else {
      out.add(value);
    }
  }

  /**
   * Saves the good lines of JSON Lines. One broken document that is spread over lines must not be
   * taken for that, as its inner objects would be read without their context.
   */
  private static void readLines(String text, BadMessageException fault, Parts out) {
    String first = text.lines().findFirst().orElse(text).strip();
    boolean continues = "[{,:".indexOf(first.charAt(first.length() - 1)) >= 0;
    if (first.length() == text.length()
        || continues
        || (documentsOn(first).isEmpty()
            && lines(text).skip(1).anyMatch(line -> documentsOn(line).isEmpty()))) {
      throw fault;
    }
    lines(text)
        .map(JsonDocuments::documentsOn)
        .forEach(
            documents -> {
              if (documents.isEmpty()) {
                out.addBad(fault);
              }
              documents.forEach(out::add);
            });
  }

  private static Stream<String> lines(String text) {
    return text.lines().map(String::strip).filter(line -> !line.isEmpty());
  }

  /** Returns none for a broken line. */
  private static List<JsonNode> documentsOn(String line) {
    try {
      return JsonReader.opensJson(line.charAt(0)) ? new JsonReader().read(line) : List.of();
    } catch (BadMessageException broken) {
      return List.of();
    }
  }
}
