package io.cdfconnect.common.api;

import java.util.ArrayList;
import java.util.List;

/** Cuts a list to what one call to CDF takes. */
public final class Chunks {
  private Chunks() {}

  /** Views of at most {@code size} elements each, in order; none for an empty list. */
  public static <T> List<List<T>> of(List<T> all, int size) {
    List<List<T>> chunks = new ArrayList<>();
    for (int from = 0; from < all.size(); from += size) {
      chunks.add(all.subList(from, Math.min(from + size, all.size())));
    }
    return chunks;
  }
}
