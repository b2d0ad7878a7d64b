package io.cdfconnect.common.text;

import java.util.Collection;
import java.util.Comparator;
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

  /** The candidate that the fewest edits turn {@code word} into. */
  public static Optional<String> nearest(String word, Collection<String> candidates) {
    String start = shorten(word, 200);
    return candidates.stream().sorted().min(Comparator.comparingInt(c -> edits(start, c)));
  }

  private static int edits(String from, String to) {
    int[] row = new int[to.length() + 1];
    for (int j = 0; j < row.length; j++) {
      row[j] = j;
    }
    for (int i = 0; i < from.length(); i++) {
      int diagonal = row[0]++;
      for (int j = 1; j < row.length; j++) {
        int replace = diagonal + (from.charAt(i) == to.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replace, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[to.length()];
  }
}
