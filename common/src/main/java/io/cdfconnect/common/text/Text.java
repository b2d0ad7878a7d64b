package io.cdfconnect.common.text;

import java.util.Collection;
import java.util.Optional;

/** Makes other people's text fit for a log line or an error. */
public final class Text {
  private Text() {}

  /** One line of at most {@code max} characters; a cut is marked, control characters are spaces. */
  public static String shorten(String text, int max) {
    String kept = text;
    if (text.length() > max) {
      int end = max - 3;
      kept = text.substring(0, Character.isLowSurrogate(text.charAt(end)) ? end - 1 : end) + "...";
    }
    return kept.replaceAll("\\p{Cntrl}", " ");
  }

  /** A user's value in quotes, shortened. */
  public static String quote(String text) {
    return '"' + shorten(text, 80) + '"';
  }

  /** The candidate that {@code word} is most likely a slip for, if any is close to it. */
  public static Optional<String> nearest(String word, Collection<String> candidates) {
    return Spelling.nearest(shorten(word, 200), candidates);
  }
}
