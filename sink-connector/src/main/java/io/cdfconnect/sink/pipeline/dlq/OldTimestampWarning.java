package io.cdfconnect.sink.pipeline.dlq;

import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import org.apache.kafka.connect.sink.SinkRecord;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Warns once that the broker may soon delete a dead letter. Connect gives it the timestamp of the
 * original, from which retention counts, and a task cannot see how the topic is set up.
 */
public final class OldTimestampWarning {
  private static final Logger log = LoggerFactory.getLogger(OldTimestampWarning.class);

  private static final Duration OLD = Duration.ofDays(1);

  private final @Nullable String topic;
  private boolean warned;

  public OldTimestampWarning(Map<String, String> connectorConfig) {
    topic = connectorConfig.get("errors.deadletterqueue.topic.name");
  }

  void check(SinkRecord letter) {
    if (warned || topic == null || topic.isBlank() || letter.timestamp() == null) {
      return;
    }
    Duration age = Duration.between(Instant.ofEpochMilli(letter.timestamp()), Instant.now());
    if (age.compareTo(OLD) > 0) {
      warned = true;
      log.warn(
          "A dead letter has the Kafka timestamp of its original, which is {} days old. Retention"
              + " counts from that time, so the broker may delete it within minutes, unless the"
              + " topic {} has message.timestamp.type=LogAppendTime or retention.ms=-1. This"
              + " warning is given once.",
          age.toDays(),
          topic);
    }
  }
}
