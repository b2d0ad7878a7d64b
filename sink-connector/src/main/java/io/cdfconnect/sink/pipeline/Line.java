package io.cdfconnect.sink.pipeline;

import java.util.ArrayList;
import java.util.List;

/** The unsettled groups of one identity, oldest first. */
final class Line {
  final Object identity;
  final List<Group> groups = new ArrayList<>(2);

  /** Whether one of them is ready. Only one may be, as no request names an identity twice. */
  boolean hasReady;

  Line(Object identity) {
    this.identity = identity;
  }

  /** Whether any of the first {@code count} groups touches this range of time. */
  boolean overlaps(int count, long from, long to) {
    for (int i = 0; i < count; i++) {
      if (groups.get(i).overlaps(from, to)) {
        return true;
      }
    }
    return false;
  }
}
