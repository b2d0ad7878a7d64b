package io.cdfconnect.sink.mapping.input;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.cdfconnect.sink.mapping.convert.JsonReader;
import io.cdfconnect.sink.mapping.convert.MappingLog;
import io.cdfconnect.sink.mapping.convert.Utf8;
import io.cdfconnect.sink.spi.BadMessageException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import org.apache.kafka.common.config.AbstractConfig;
import org.jspecify.annotations.Nullable;

/** Turns bytes into text, by their byte-order mark or else by {@code cdf.input.encoding}. */
final class TextDecoder {
  /** What a converter puts in the place of bytes that it cannot decode. */
  static final char REPLACEMENT = '\uFFFD';

  private static final MappingLog LOG = new MappingLog(TextDecoder.class);
  private static final String BOM = "\uFEFF";
  private static final String USE_BYTES =
      "Set value.converter to org.apache.kafka.connect.converters.ByteArrayConverter";
  private static final String CURE =
      "Set "
          + InputKeys.ENCODING
          + " to the message's encoding, such as windows-1252 or UTF-16LE, with ByteArrayConverter."
          + " For Avro, Protobuf or another binary format, set value.converter to match.";

  private final Charset encoding;
  private boolean warned;

  TextDecoder(AbstractConfig config) {
    encoding = Charset.forName(config.getString(InputKeys.ENCODING));
  }

  boolean isUtf8() {
    return encoding.equals(UTF_8);
  }

  /** Decodes a message's value, and removes its padding. */
  String decode(byte[] bytes) {
    Charset charset = charsetOf(bytes, encoding);
    String text = decode(bytes, charset);
    if (text == null) {
      throw new BadMessageException("The message is not valid " + charset + ". " + CURE);
    }
    return unpadded(text, bytes.length);
  }

  /** Checks a value that the converter has decoded, and removes its padding. */
  String check(String text) {
    int length = text.length() > MessageSize.MAX_BYTES / 3 ? Utf8.length(text) : text.length();
    MessageSize.check(length);
    if (text.indexOf(REPLACEMENT) >= 0) {
      onReplacement(text);
    }
    return unpadded(text, length);
  }

  /**
   * Decodes a key or a header, or returns null if it is not text. Producers mostly write those in
   * UTF-8 whatever the value's encoding is, so that is tried first.
   */
  @Nullable String decodeName(byte[] bytes) {
    String text = decode(bytes, charsetOf(bytes, UTF_8));
    if (text == null || !isPrintable(text)) {
      text = decode(bytes, charsetOf(bytes, encoding));
    }
    return text != null && isPrintable(text) ? withoutBom(text) : null;
  }

  /** Control characters show a binary number, or a schema registry's framing. */
  static boolean isPrintable(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) < ' ' && !Character.isWhitespace(text.charAt(i))) {
        return false;
      }
    }
    return true;
  }

  static String withoutBom(String text) {
    return text.startsWith(BOM) ? text.substring(1) : text;
  }

  private void onReplacement(String text) {
    if (text.startsWith("\u001F" + REPLACEMENT)) {
      throw new BadMessageException(
          "The message is gzip, which the converter has spoilt by reading it as text. "
              + USE_BYTES
              + ".");
    }
    if (!isUtf8() || text.startsWith("" + REPLACEMENT + REPLACEMENT)) {
      throw new BadMessageException(
          "The message is not valid UTF-8, and the converter has replaced some of its bytes. "
              + USE_BYTES
              + ", so that "
              + InputKeys.ENCODING
              + " or a byte-order mark can apply.");
    }
    if (!warned) {
      warned = true;
      LOG.warn(
          "A message holds U+FFFD, which a converter puts in the place of bytes that are not UTF-8."
              + " If the producer uses another encoding: {}, and set {}.",
          USE_BYTES,
          InputKeys.ENCODING);
    }
  }

  private static Charset charsetOf(byte[] bytes, Charset otherwise) {
    int mark = bytes.length < 2 ? 0 : (bytes[0] & 0xFF) << 8 | (bytes[1] & 0xFF);
    if (mark == 0xEFBB && bytes.length > 2 && bytes[2] == (byte) 0xBF) {
      return UTF_8;
    }
    // The mark of UTF-32LE begins with that of UTF-16LE.
    boolean utf16 = (mark == 0xFFFE || mark == 0xFEFF) && !otherwise.name().contains("UTF-32");
    return utf16 ? UTF_16 : otherwise;
  }

  private static @Nullable String decode(byte[] bytes, Charset charset) {
    try {
      return charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      return null;
    }
  }

  /**
   * Removes the NULs that C programs and fixed buffers leave around a document. They count as
   * padding only where the rest cannot be a binary value, such as a 32-bit integer.
   */
  private static String unpadded(String given, int bytes) {
    String text = withoutBom(given);
    if (text.indexOf(0) < 0) {
      return text;
    }
    int start = 0;
    int end = text.length();
    while (end > 0 && isPadding(text.charAt(end - 1))) {
      end--;
    }
    while (start < end && isPadding(text.charAt(start))) {
      start++;
    }
    String inner = withoutBom(text.substring(start, end));
    boolean isJson = !inner.isEmpty() && JsonReader.opensJson(inner.charAt(0));
    boolean couldBeBinary =
        text.lastIndexOf(0, start) >= 0 || (inner.length() <= 2 && (bytes == 4 || bytes == 8));
    if (!isPrintable(inner) || (couldBeBinary && !isJson)) {
      throw new BadMessageException(
          "The message holds NUL bytes, so it is binary or UTF-16 that was not decoded. " + CURE);
    }
    return inner;
  }

  private static boolean isPadding(char c) {
    return c == 0 || Character.isWhitespace(c);
  }
}
