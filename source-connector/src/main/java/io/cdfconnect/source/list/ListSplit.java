package io.cdfconnect.source.list;

import io.cdfconnect.common.api.TimeWindow;
import org.jspecify.annotations.Nullable;

/**
 * A part of a time window that is read page by page, and the cursor that it has reached. A small
 * window is one split, and a large one is divided into several that are read in parallel.
 *
 * @param partition CDF's name for this part of the window, where cursors do not say it
 */
public record ListSplit(TimeWindow window, @Nullable String partition, @Nullable String cursor) {

  static ListSplit whole(TimeWindow window) {
    return new ListSplit(window, null, null);
  }

  ListSplit at(String nextCursor) {
    return new ListSplit(window, partition, nextCursor);
  }
}
