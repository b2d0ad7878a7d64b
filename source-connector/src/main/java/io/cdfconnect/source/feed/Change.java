package io.cdfconnect.source.feed;

import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.Struct;
import org.jspecify.annotations.Nullable;

/**
 * The key and value of one Kafka record, as a feed produces them. The task adds the topic, the
 * headers and the offset.
 *
 * @param value null for a tombstone
 */
public record Change(Schema keySchema, Object key, @Nullable Struct value) {

  public static Change of(String key, Struct value) {
    return new Change(Schema.STRING_SCHEMA, key, value);
  }

  public static Change of(Struct key, Struct value) {
    return new Change(key.schema(), key, value);
  }

  public static Change tombstone(Struct key) {
    return new Change(key.schema(), key, null);
  }
}
