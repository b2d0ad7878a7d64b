package io.cdfconnect.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HashMap;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Topics full of messages for sinks to read. Each is filled once, and read by many runs. */
final class Backlogs {
  private final Map<String, String> topics = new HashMap<>();
  private final Rig rig;

  /** A message's key and value. */
  record Keyed(String key, String value) {}

  /** The same, for a value that is no text. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  record Binary(String key, byte[] value) {}

  Backlogs(Rig rig) {
    this.rig = rig;
  }

  /** The topic with this many of a kind of message. */
  String of(String kind, int count, IntFunction<Keyed> message) {
    return ofBinary(
        kind,
        count,
        index -> {
          Keyed keyed = message.apply(index);
          return new Binary(keyed.key(), keyed.value().getBytes(UTF_8));
        });
  }

  String ofBinary(String kind, int count, IntFunction<Binary> message) {
    return topics.computeIfAbsent(kind + "-" + count, stem -> fill(stem, count, message));
  }

  private String fill(String stem, int count, IntFunction<Binary> message) {
    String topic = rig.topic(stem);
    rig.kafka()
        .produce(
            IntStream.range(0, count)
                .mapToObj(message)
                .map(
                    each -> new ProducerRecord<>(topic, each.key().getBytes(UTF_8), each.value())));
    return topic;
  }
}
