package io.cdfconnect.sink.routes;

import io.cdfconnect.sink.EmulatedSink;
import org.apache.kafka.connect.sink.SinkRecord;

/** Makes the messages of several topics, with offsets that rise. */
final class Topics {
  private long offset;

  /** The value is JSON with single quotes, or null for a tombstone. */
  SinkRecord message(String topic, String key, String value) {
    return new SinkRecord(
        topic, 0, null, key, null, value == null ? null : EmulatedSink.json(value), offset++);
  }

  /** The settings of one route, each given as {@code key=value} without its beginning. */
  static void route(EmulatedSink sink, String name, String topics, String... settings) {
    sink.config.merge("cdf.routes", name, (others, added) -> others + "," + added);
    sink.config.put("cdf.routes." + name + ".topics", topics);
    for (String setting : settings) {
      String[] parts = setting.split("=", 2);
      sink.config.put("cdf.routes." + name + "." + parts[0], parts[1]);
    }
  }
}
