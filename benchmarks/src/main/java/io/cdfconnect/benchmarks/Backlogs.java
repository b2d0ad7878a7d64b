package io.cdfconnect.benchmarks;

import io.cdfconnect.sandbox.client.KafkaClient;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Topics full of messages for sinks to read. Each is filled once, and read by many runs. */
final class Backlogs {
  private final Map<String, String> topics = new HashMap<>();
  private final Rig rig;

  /** A message's key and value. */
  record Keyed(String key, String value) {}

  Backlogs(Rig rig) {
    this.rig = rig;
  }

  /** The topic with this many of a kind of message. */
  String of(String kind, int count, IntFunction<Keyed> message) {
    return topics.computeIfAbsent(kind + "-" + count, stem -> fill(stem, count, message));
  }

  private String fill(String stem, int count, IntFunction<Keyed> message) {
    String topic = rig.topic(stem);
    rig.kafka()
        .produce(
            IntStream.range(0, count)
                .mapToObj(message)
                .map(keyed -> KafkaClient.record(topic, keyed.key(), keyed.value())));
    return topic;
  }
}
