package io.cdfconnect.source.polling;

import io.cdfconnect.source.feed.Feed;
import io.cdfconnect.source.feed.Position;
import io.cdfconnect.source.feed.StoredPositions;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.connect.errors.ConnectException;
import org.apache.kafka.connect.storage.OffsetStorageReader;

/**
 * Reads stored positions through Connect's offset reader, and fails the task with advice when one
 * is malformed.
 */
record StoredPositionReader(Feed feed, String project, OffsetStorageReader reader)
    implements StoredPositions {

  @Override
  public Optional<Position> of(Map<String, String> partitionName) {
    Map<String, Object> partition = OffsetFormat.partition(project, partitionName);
    Optional<Map<String, Object>> offset = Optional.ofNullable(reader.offset(partition));
    try {
      return offset.map(stored -> OffsetFormat.decode(feed, stored));
    } catch (IllegalArgumentException e) {
      throw new ConnectException(
          "The stored offset of %s cannot be used: %s. Stop the connector, then change or reset it at /connectors/{name}/offsets."
              .formatted(partition, e.getMessage()),
          e);
    }
  }
}
