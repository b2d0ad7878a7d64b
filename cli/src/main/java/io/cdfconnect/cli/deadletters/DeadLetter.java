package io.cdfconnect.cli.deadletters;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Optional;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeaders;

/**
 * One dead letter, as Connect's context headers describe it.
 *
 * @param message the message as the sink got it: at its own place, and without those headers
 */
record DeadLetter(String connector, String reason, ConsumerRecord<byte[], byte[]> message) {
  private static final String CONTEXT = "__connect.errors.";

  /** Empty for a message that lacks the context headers. */
  static Optional<DeadLetter> of(ConsumerRecord<byte[], byte[]> stored) {
    String place =
        context(stored, "topic")
            + "-"
            + context(stored, "partition")
            + "@"
            + context(stored, "offset");
    String reason = context(stored, "exception.message");
    return Place.parse(place)
        .map(
            origin ->
                new DeadLetter(
                    context(stored, "connector.name"),
                    reason.isEmpty() ? context(stored, "exception.class.name") : reason,
                    original(stored, origin)));
  }

  Place place() {
    return Place.of(message);
  }

  /** The same bytes for the same partition, with the mark of a replay. */
  ProducerRecord<byte[], byte[]> replay() {
    return new ProducerRecord<>(
        message.topic(),
        message.partition(),
        message.timestamp() < 0 ? null : message.timestamp(),
        message.key(),
        message.value(),
        new RecordHeaders(message.headers().toArray()).add(ReplayMarks.of(place())));
  }

  private static ConsumerRecord<byte[], byte[]> original(
      ConsumerRecord<byte[], byte[]> stored, Place origin) {
    Header[] own =
        Stream.of(stored.headers().toArray())
            .filter(header -> !header.key().startsWith(CONTEXT))
            .toArray(Header[]::new);
    return new ConsumerRecord<>(
        origin.topic(),
        origin.partition(),
        origin.offset(),
        stored.timestamp(),
        stored.timestampType(),
        stored.serializedKeySize(),
        stored.serializedValueSize(),
        stored.key(),
        stored.value(),
        new RecordHeaders(own),
        Optional.empty());
  }

  private static String context(ConsumerRecord<byte[], byte[]> stored, String name) {
    Header header = stored.headers().lastHeader(CONTEXT + name);
    return header == null || header.value() == null ? "" : new String(header.value(), UTF_8);
  }
}
