package io.cdfconnect.source.polling;

import io.cdfconnect.source.feed.Feed;
import io.cdfconnect.source.feed.Position;
import io.cdfconnect.source.feed.StoredPositions;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.connect.errors.ConnectException;
import org.apache.kafka.connect.storage.OffsetStorageReader;

/** Reads positions from Connect for one partition, noting the query that each was stored under. */
final class StoredOffsets implements StoredPositions {
  private final Feed feed;
  private final Origin origin;
  private final OffsetStorageReader reader;
  private boolean sameQuery;
  private boolean otherQuery;

  StoredOffsets(Feed feed, Origin origin, OffsetStorageReader reader) {
    this.feed = feed;
    this.origin = origin;
    this.reader = reader;
  }

  @Override
  public Optional<Position> of(Map<String, String> partitionName) {
    Map<String, Object> partition = Offsets.partition(origin.project(), partitionName);
    Map<String, Object> offset = reader.offset(partition);
    if (offset == null) {
      return Optional.empty();
    }
    try {
      Offsets.Stored stored = Offsets.decode(feed, offset);
      boolean same = stored.query().map(origin.query()::equals).orElse(true);
      sameQuery |= same;
      otherQuery |= !same;
      return Optional.of(stored.position());
    } catch (IllegalArgumentException e) {
      throw new ConnectException(
          "The stored offset of %s cannot be used: %s. Stop the connector, then change or reset it at /connectors/{name}/offsets."
              .formatted(partition, e.getMessage()),
          e);
    }
  }

  /** Whether positions were found, and none of them under the present query. */
  boolean queryChanged() {
    return otherQuery && !sameQuery;
  }
}
