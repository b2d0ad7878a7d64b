package io.cdfconnect.sink.mapping;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.cdfconnect.sink.spi.BadMessageException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.apache.kafka.connect.data.Schema;
import org.jspecify.annotations.Nullable;

/**
 * Turns what a converter hands over as a key or value into documents: the one place that decodes.
 */
final class Payloads {
  static final int MAX_BYTES = 16 * 1024 * 1024;
  static final String ENCODING_CURE =
      "Send UTF-8, or UTF-16 with a byte-order mark through ByteArrayConverter; for Avro, Protobuf"
          + " or another binary format, set value.converter and key.converter to match.";

  private static final char BOM = '\uFEFF';
  private static final String UNDECODED_UTF16_BOM = "\uFFFD\uFFFD";

  /** Has no fields and converts to nothing, so it is refused only where the key is needed. */
  private enum BinaryKey {
    INSTANCE;

    @Override
    public String toString() {
      return "binary data that key.converter did not decode";
    }
  }

  private Payloads() {}

  static boolean isEncoded(@Nullable Object value) {
    return value instanceof String || value instanceof byte[] || value instanceof ByteBuffer;
  }

  /** Whether the value is text that begins as a JSON object or array does. */
  static boolean isJsonText(@Nullable Object value) {
    return value instanceof String text
        && !text.isBlank()
        && opensJson(text.stripLeading().charAt(0));
  }

  /**
   * The documents in text or bytes. A line that is broken among good ones is given as its {@link
   * BadMessageException}, so that the others can still be written.
   */
  static List<@Nullable Object> documents(Object encoded) {
    if (encoded instanceof String text) {
      checkSize(text.length() > MAX_BYTES / 3 ? Utf8.length(text) : text.length());
      return documentsInText(text);
    }
    byte[] bytes = bytes(encoded);
    checkSize(bytes.length);
    // A NUL in second place would make Jackson guess at UTF-16.
    if (bytes.length > 1 && opensJson(bytes[0]) && bytes[1] != 0) {
      try {
        return JsonReader.read(bytes);
      } catch (BadMessageException e) {
        return lineByLine(decode(bytes), e);
      }
    }
    return documentsInText(decode(bytes));
  }

  /** A key is an object when it is one or is JSON text for one; any other text stays as it is. */
  static @Nullable Object key(@Nullable Schema schema, @Nullable Object raw) {
    Object key = LogicalTypes.read(schema, raw);
    if (key != null && isEncoded(key)) {
      try {
        String text = withoutBom(key instanceof String given ? given : decode(bytes(key)));
        key = text.startsWith("{") ? objectOrText(text) : text;
      } catch (BadMessageException notText) {
        return BinaryKey.INSTANCE;
      }
    }
    Object payload = SchemaWrapper.unwrap(key);
    return payload != key && payload instanceof String text && text.startsWith("{")
        ? objectOrText(text)
        : payload;
  }

  static byte[] bytes(Object binary) {
    if (binary instanceof ByteBuffer buffer) {
      byte[] copy = new byte[buffer.remaining()];
      buffer.duplicate().get(copy);
      return copy;
    }
    return (byte[]) binary;
  }

  static String decode(byte[] bytes) {
    boolean utf16 =
        bytes.length >= 2
            && ((bytes[0] == (byte) 0xFF && bytes[1] == (byte) 0xFE)
                || (bytes[0] == (byte) 0xFE && bytes[1] == (byte) 0xFF));
    Charset charset = utf16 ? UTF_16 : UTF_8;
    try {
      return withoutNul(charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString());
    } catch (CharacterCodingException e) {
      throw new BadMessageException("The message is not valid " + charset + ". " + ENCODING_CURE);
    }
  }

  private static List<@Nullable Object> documentsInText(String given) {
    String text = withoutBom(given);
    String trimmed = text.strip();
    if (trimmed.isEmpty()) {
      throw new BadMessageException(
          "The message is empty; expected JSON or a value. A tombstone has a null value instead.");
    }
    if (text.startsWith(UNDECODED_UTF16_BOM)) {
      throw new BadMessageException("The message is not valid UTF-8. " + ENCODING_CURE);
    }
    if (opensJson(trimmed.charAt(0))) {
      try {
        return JsonReader.read(text);
      } catch (BadMessageException e) {
        return lineByLine(withoutNul(text), e);
      }
    }
    return switch (trimmed) {
      case "null" -> Collections.singletonList(null);
      case "true", "false" -> Collections.singletonList(Boolean.valueOf(trimmed));
      default -> scalar(withoutNul(trimmed));
    };
  }

  /** Text in quotes is read as JsonConverter would read it, which may give JSON text once more. */
  private static List<@Nullable Object> scalar(String text) {
    if (text.contains("\n{") || text.contains("\n[")) {
      throw new BadMessageException(
          "The message has other text before its JSON: "
              + Excerpt.of(text)
              + ". Send the JSON alone.");
    }
    if (text.charAt(0) == '"' && objectOrText(text) instanceof String inner) {
      return !inner.isEmpty() && opensJson(inner.charAt(0))
          ? documentsInText(inner)
          : Collections.singletonList(inner);
    }
    return Collections.singletonList(text);
  }

  /** Braces and quotes also turn up in plain text, as in {@code {3F2504E0-4F89}}. */
  private static @Nullable Object objectOrText(String text) {
    try {
      List<@Nullable Object> documents = JsonReader.read(text);
      return documents.size() == 1 ? documents.get(0) : text;
    } catch (BadMessageException notJson) {
      return text;
    }
  }

  /**
   * Saves the good lines of JSON Lines. One broken document that is spread over lines must not be
   * taken for that, as its inner objects would be read without their context.
   */
  private static List<@Nullable Object> lineByLine(String text, BadMessageException fault) {
    List<String> lines = text.lines().map(String::strip).filter(line -> !line.isEmpty()).toList();
    String first = lines.get(0);
    if (lines.size() == 1 || "[{,:".indexOf(first.charAt(first.length() - 1)) >= 0) {
      throw fault;
    }
    List<@Nullable Object> documents = new ArrayList<>();
    boolean firstIsBroken = false;
    for (int i = 0; i < lines.size(); i++) {
      List<@Nullable Object> parsed = documentsOnLine(lines.get(i));
      if (!parsed.isEmpty()) {
        documents.addAll(parsed);
      } else if (firstIsBroken) {
        throw fault;
      } else {
        firstIsBroken = i == 0;
        documents.add(fault);
      }
    }
    return documents;
  }

  private static List<@Nullable Object> documentsOnLine(String line) {
    try {
      return opensJson(line.charAt(0)) ? JsonReader.read(line) : Collections.emptyList();
    } catch (BadMessageException broken) {
      return Collections.emptyList();
    }
  }

  private static boolean opensJson(int first) {
    return first == '{' || first == '[';
  }

  private static String withoutBom(String text) {
    return !text.isEmpty() && text.charAt(0) == BOM ? text.substring(1) : text;
  }

  private static String withoutNul(String text) {
    if (text.indexOf(0) >= 0) {
      throw new BadMessageException(
          "The message holds NUL bytes, so it is binary or UTF-16 that was not decoded. "
              + ENCODING_CURE);
    }
    return text;
  }

  private static void checkSize(int bytes) {
    if (bytes > MAX_BYTES) {
      throw new BadMessageException(
          "The message has " + bytes + " bytes; the limit is 16 MiB. Split it into several.");
    }
  }
}
