package io.cdfconnect.source.polling;

import io.cdfconnect.common.config.ConnectionKeys;
import io.cdfconnect.source.feed.Feed;
import io.cdfconnect.source.feed.Position;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.kafka.connect.errors.ConnectException;
import org.jspecify.annotations.Nullable;

/**
 * Converts partition names and positions to and from the maps that Connect stores as source
 * partitions and source offsets. Users have these maps stored, so the format must stay readable.
 */
final class OffsetFormat {
  private static final String PROJECT = "project";
  private static final String VERSION = "version";
  private static final String QUERY = "query";
  private static final String COMPLETE_UNTIL = "completeUntil";
  private static final long CURRENT_VERSION = 1;

  private OffsetFormat() {}

  /**
   * Connect finds an offset by the bytes of this map as JSON, so the order of its keys matters. It
   * has to be a HashMap's: the worker parses stored keys into one before it lists or resets them.
   */
  static Map<String, Object> partition(String project, Map<String, ?> name) {
    Map<String, Object> partition = new HashMap<>();
    partition.put(PROJECT, project);
    new TreeMap<>(name).forEach(partition::put);
    return Collections.unmodifiableMap(partition);
  }

  static Map<String, Object> encode(Position position, String query) {
    Map<String, Object> offset = new LinkedHashMap<>();
    offset.put(VERSION, CURRENT_VERSION);
    offset.put(QUERY, query);
    offset.put(COMPLETE_UNTIL, position.completeUntil());
    offset.putAll(position.values());
    return Collections.unmodifiableMap(offset);
  }

  /** Refuses an offset given over REST that no task would find, or could read. */
  static void checkAltered(
      Feed feed,
      Map<String, String> props,
      @Nullable Map<String, ?> partition,
      @Nullable Map<String, ?> offset) {
    if (offset == null) {
      // Any offset may be removed, including one left by an earlier config.
      return;
    }
    String project = props.getOrDefault(ConnectionKeys.PROJECT, "");
    if (partition == null
        || partition.size() < 2
        || !partition.values().stream().allMatch(String.class::isInstance)
        || !(partition.get(PROJECT) instanceof String given)
        || !(given.equals(project) || project.contains("${"))) {
      throw new ConnectException(
          "%s is no partition of this connector in project %s. Copy one from GET /connectors/{name}/offsets."
              .formatted(partition, project));
    }
    List<String> order = List.copyOf(partition(given, partition).keySet());
    if (!order.equals(List.copyOf(partition.keySet()))) {
      throw new ConnectException(
          "Connect compares partitions as text, so the keys of %s must come in this order: %s"
              .formatted(partition, order));
    }
    try {
      decode(feed, offset);
    } catch (IllegalArgumentException e) {
      throw new ConnectException(
          "The offset for %s cannot be used: %s".formatted(partition, e.getMessage()), e);
    }
  }

  /**
   * Reads a position, which still holds its query's fingerprint: see {@link #queryOf}.
   *
   * @throws IllegalArgumentException saying what is wrong with the offset
   */
  static Position decode(Feed feed, Map<String, ?> offset) {
    Map<String, Object> present = new HashMap<>();
    offset.forEach(
        (field, value) -> {
          if (value != null) {
            present.put(field, value);
          }
        });
    Position all = new Position(present, 0);
    long version = all.requiredNumber(VERSION);
    if (version != CURRENT_VERSION) {
      throw new IllegalArgumentException(
          "its format has version %d, and this release of the connector reads version %d"
              .formatted(version, CURRENT_VERSION));
    }
    Position position =
        all.without(VERSION)
            .without(COMPLETE_UNTIL)
            .withCompleteUntil(all.requiredNumber(COMPLETE_UNTIL));
    feed.checkPosition(withoutQuery(position));
    return position;
  }

  /** What a decoded position was reached under. An operator leaves it out to accept a change. */
  static Optional<String> queryOf(Position decoded) {
    return Optional.ofNullable(decoded.values().get(QUERY)).map(Object::toString);
  }

  static Position withoutQuery(Position decoded) {
    return decoded.without(QUERY);
  }
}
