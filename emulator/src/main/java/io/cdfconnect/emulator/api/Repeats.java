package io.cdfconnect.emulator.api;

import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Finds what a request names twice. */
public final class Repeats {
  private Repeats() {}

  public static <T> Set<T> in(List<T> all) {
    Set<T> seen = new HashSet<>();
    Set<T> repeated = new LinkedHashSet<>();
    for (T each : all) {
      if (!seen.add(each)) {
        repeated.add(each);
      }
    }
    return repeated;
  }
}
