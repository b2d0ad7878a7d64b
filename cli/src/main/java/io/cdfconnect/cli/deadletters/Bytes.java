package io.cdfconnect.cli.deadletters;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Base64;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Shows a key or a value to a person. */
final class Bytes {
  private static final Pattern NOT_TEXT = Pattern.compile("[\\x{FFFD}\\p{Cc}&&[^\\s]]");

  private Bytes() {}

  /** The text, or base64 behind a prefix that says so. */
  static @Nullable String show(byte @Nullable [] bytes) {
    if (bytes == null) {
      return null;
    }
    String text = new String(bytes, UTF_8);
    return NOT_TEXT.matcher(text).find()
        ? "base64:" + Base64.getEncoder().encodeToString(bytes)
        : text;
  }
}
