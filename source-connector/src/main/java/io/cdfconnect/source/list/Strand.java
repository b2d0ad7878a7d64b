package io.cdfconnect.source.list;

import io.cdfconnect.common.api.TimeWindow;
import org.jspecify.annotations.Nullable;

/**
 * A place in one chain of pages. A window is read as one strand, or as several side by side.
 *
 * @param partition CDF's name for this part of the window, where cursors do not say it
 */
public record Strand(TimeWindow window, @Nullable String partition, @Nullable String cursor) {

  static Strand whole(TimeWindow window) {
    return new Strand(window, null, null);
  }

  Strand at(String nextCursor) {
    return new Strand(window, partition, nextCursor);
  }
}
