package io.cdfconnect.sink.datapoints.sparkplug;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.common.json.Json;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.Objects;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.connect.sink.SinkRecord;
import org.jspecify.annotations.Nullable;

/**
 * An NBIRTH or DBIRTH without its metrics, which are kept apart because they can be large.
 *
 * @param timestamp Kafka's, or -1 if the message has none
 * @param bdSeq what an NBIRTH's death will carry, or -1 if it does not say
 * @param digest equal for births that define the same metrics; empty for a bad message
 * @param bytes the size of the metrics as JSON
 */
record Birth(
    TopicPartition partition,
    long offset,
    long timestamp,
    MqttTopic topic,
    long bdSeq,
    String digest,
    int bytes) {

  /** The order in the partition. Births share an offset only if their topic was created anew. */
  static final Comparator<Birth> ORDER =
      Comparator.comparingLong(Birth::offset)
          .thenComparingLong(Birth::timestamp)
          .thenComparing(birth -> birth.topic().path());

  /** The metrics are null for a birth that is a bad message. */
  static Birth of(SinkRecord record, MqttTopic topic, long bdSeq, @Nullable JsonNode metrics) {
    byte[] json = metrics == null ? new byte[0] : Json.bytes(metrics);
    return new Birth(
        partitionOf(record),
        record.originalKafkaOffset(),
        timestampOf(record),
        topic,
        bdSeq,
        metrics == null ? "" : digest(json),
        json.length);
  }

  static TopicPartition partitionOf(SinkRecord record) {
    return new TopicPartition(record.originalTopic(), record.originalKafkaPartition());
  }

  static long timestampOf(SinkRecord record) {
    return Objects.requireNonNullElse(record.timestamp(), -1L);
  }

  /** The first 128 bits of SHA-256, in hexadecimal. */
  static String digest(byte[] bytes) {
    try {
      return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(bytes), 0, 16);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }

  /** A bad birth defines nothing, but it still ends the one before it. */
  boolean isBad() {
    return digest.isEmpty();
  }
}
