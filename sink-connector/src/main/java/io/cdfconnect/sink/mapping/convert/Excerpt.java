package io.cdfconnect.sink.mapping.convert;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.common.text.Text;

/** Shows a value in an error, short and on one line, however large or odd it is. */
public final class Excerpt {
  private static final int MAX_LENGTH = 80;

  private Excerpt() {}

  public static String of(String text) {
    return Text.quote(text);
  }

  public static String of(JsonNode value) {
    return switch (value.getNodeType()) {
      case STRING -> of(value.textValue());
      case ARRAY -> "an array of " + value.size();
      case OBJECT ->
          value.isEmpty()
              ? "an empty object"
              : "an object with fields "
                  + Text.shorten(String.join(", ", Fields.names(value)), MAX_LENGTH);
      case BINARY -> "binary data";
      case MISSING -> "missing";
      default -> Text.shorten(value.asText(), MAX_LENGTH);
    };
  }
}
