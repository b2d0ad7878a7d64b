package io.cdfconnect.source.feed;

import java.util.Map;
import java.util.Optional;

/** Looks up the positions that Connect has stored for this connector. */
@FunctionalInterface
public interface StoredPositions {
  Optional<Position> of(Map<String, String> partitionName);
}
