package io.cdfconnect.source.polling;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import io.cdfconnect.common.json.Json;
import io.cdfconnect.source.feed.Change;
import io.cdfconnect.source.feed.Feed;
import io.cdfconnect.source.feed.FeedContext;
import io.cdfconnect.source.feed.FeedPartition;
import io.cdfconnect.source.feed.Position;
import io.cdfconnect.source.feed.SourceKeys;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Collectors;
import org.apache.kafka.connect.data.Struct;
import org.apache.kafka.connect.header.ConnectHeaders;
import org.apache.kafka.connect.header.Headers;
import org.apache.kafka.connect.source.SourceRecord;

/**
 * Builds the source records of one partition, by adding the topic, the headers and the offset to
 * each change. Its string form names the partition in log lines and errors.
 */
final class SourceRecordFactory {
  private final String project;
  private final String resource;
  private final String description;
  private final Map<String, Object> sourcePartition;
  private final String query;
  private final String topic;
  private final Headers headers;
  private final boolean hasTransforms;

  SourceRecordFactory(Feed feed, FeedPartition partition, FeedContext context) {
    project = context.client().project();
    resource = partition.resource();
    description =
        new TreeMap<>(partition.name())
            .descendingMap().entrySet().stream()
                .map(entry -> entry.getKey() + " " + entry.getValue())
                .collect(Collectors.joining(", "));
    sourcePartition = OffsetFormat.partition(project, partition.name());
    query = fingerprint(context.filter(), partition.query());
    topic = SourceKeys.topic(context.config(), feed).topicFor(partition.topicPart());
    headers = headers(feed.name());
    hasTransforms = SourceKeys.hasTransforms(context.config());
  }

  String project() {
    return project;
  }

  String resource() {
    return resource;
  }

  String query() {
    return query;
  }

  /**
   * Only the last record carries the next position. Connect commits the offset of whichever record
   * was stored last, and after a crash in mid-page the whole page must be read again.
   */
  List<SourceRecord> records(List<Change> changes, Position from, Position next) {
    Map<String, Object> before = OffsetFormat.encode(from, query);
    List<SourceRecord> records = new ArrayList<>(changes.size());
    for (Change change : changes) {
      boolean last = records.size() == changes.size() - 1;
      // Transforms may change a record's headers in place. Copies are half of a point's objects.
      Headers own = hasTransforms ? headers.duplicate() : headers;
      records.add(record(topic, change, own, last ? OffsetFormat.encode(next, query) : before));
    }
    return records;
  }

  SourceRecord heartbeat(String heartbeatTopic, Change change, Position position) {
    Headers marked = headers("heartbeat").addBoolean("cdf.heartbeat", true);
    return record(heartbeatTopic, change, marked, OffsetFormat.encode(position, query));
  }

  /** The timestamp is left to the producer: retention would delete an old reading at once. */
  private SourceRecord record(String to, Change change, Headers own, Map<String, Object> offset) {
    Struct value = change.value();
    return new SourceRecord(
        sourcePartition,
        offset,
        to,
        null,
        change.keySchema(),
        change.key(),
        value == null ? null : value.schema(),
        value,
        null,
        own);
  }

  private Headers headers(String format) {
    return new ConnectHeaders()
        .addString("cdf.format", format + "/1")
        .addString("cdf.project", project)
        .addString("cdf.resource", resource);
  }

  /** Spacing and the order of a filter's keys do not count. */
  private static String fingerprint(Optional<JsonNode> filter, String query) {
    try {
      String text =
          Json.MAPPER
              .writer()
              .with(JsonNodeFeature.WRITE_PROPERTIES_SORTED)
              .writeValueAsString(Json.array().add(filter.orElse(null)).add(query));
      return UUID.nameUUIDFromBytes(text.getBytes(StandardCharsets.UTF_8))
          .toString()
          .substring(0, 13);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public String toString() {
    return description;
  }
}
