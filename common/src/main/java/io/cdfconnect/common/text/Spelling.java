package io.cdfconnect.common.text;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Finds the name that a misspelt one stands for. Letter case does not count. */
final class Spelling {
  private static final int MOST_EDITS = 3;
  private static final int LETTERS_PER_EDIT = 3;

  private Spelling() {}

  static Optional<String> nearest(String word, Collection<String> candidates) {
    String given = lower(word);
    return candidates.stream()
        .filter(name -> isTypo(given, lower(name)) || differByOnePart(given, lower(name)))
        .sorted()
        .min(Comparator.comparingInt(name -> edits(given, lower(name))));
  }

  /** A shared beginning such as {@code cdf.auth.} does not make two names alike. */
  private static boolean isTypo(String a, String b) {
    int shared = 0;
    for (int i = 0; i < Math.min(a.length(), b.length()) && a.charAt(i) == b.charAt(i); i++) {
      if (a.charAt(i) == '.') {
        shared = i + 1;
      }
    }
    int letters = Math.max(a.length(), b.length()) - shared;
    return edits(a, b) <= Math.min(MOST_EDITS, letters / LETTERS_PER_EDIT);
  }

  /** As {@code cdf.linger} and {@code cdf.linger.ms} do. */
  private static boolean differByOnePart(String a, String b) {
    List<String> shorter = List.of((a.length() < b.length() ? a : b).split("\\.", -1));
    List<String> longer = List.of((a.length() < b.length() ? b : a).split("\\.", -1));
    return longer.size() == shorter.size() + 1 && longer.containsAll(shorter);
  }

  /** Counts letters added, dropped or changed, and neighbours swapped. */
  private static int edits(String from, String to) {
    int[][] cost = new int[from.length() + 1][to.length() + 1];
    for (int i = 0; i <= from.length(); i++) {
      for (int j = 0; j <= to.length(); j++) {
        if (i == 0 || j == 0) {
          cost[i][j] = i + j;
          continue;
        }
        int change = cost[i - 1][j - 1] + (from.charAt(i - 1) == to.charAt(j - 1) ? 0 : 1);
        cost[i][j] = Math.min(change, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && from.charAt(i - 1) == to.charAt(j - 2)
            && from.charAt(i - 2) == to.charAt(j - 1)) {
          cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
        }
      }
    }
    return cost[from.length()][to.length()];
  }

  private static String lower(String text) {
    return text.toLowerCase(Locale.ROOT);
  }
}
