package io.cdfconnect.common.text;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Lets a warning through once for each subject. */
public final class Once {
  /** Subjects come from users' data, so memory and log are both bounded by falling silent. */
  private static final int MAX_SUBJECTS = 1000;

  private final Set<String> seen = ConcurrentHashMap.newKeySet();

  public boolean first(String subject) {
    return !seen.contains(subject) && seen.size() < MAX_SUBJECTS && seen.add(subject);
  }
}
