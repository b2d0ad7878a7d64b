package io.cdfconnect.source.feed;

import java.util.Map;
import java.util.Optional;

/** The positions that Connect holds for this connector. */
@FunctionalInterface
public interface StoredPositions {
  Optional<Position> of(Map<String, String> partitionName);
}
