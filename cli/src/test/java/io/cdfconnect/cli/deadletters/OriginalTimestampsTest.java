package io.cdfconnect.cli.deadletters;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apache.kafka.common.record.TimestampType.CREATE_TIME;
import static org.apache.kafka.common.record.TimestampType.LOG_APPEND_TIME;
import static org.assertj.core.api.Assertions.assertThat;

import io.cdfconnect.cli.kafka.TopicReader;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.MockConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.record.TimestampType;
import org.junit.jupiter.api.Test;

class OriginalTimestampsTest {
  private static final long APPENDED = 9000;

  @Test
  void aReplayHasItsOriginalsTimestampWhileTheTopicHoldsThatMessage() {
    MockConsumer<byte[], byte[]> topic = new MockConsumer<>("none");
    topic.schedulePollTask(
        () -> {
          topic.addRecord(message(1, "held", 100, CREATE_TIME));
          topic.addRecord(message(2, "another", 200, CREATE_TIME));
        });
    List<DeadLetter> letters = List.of(letter(0, "gone"), letter(1, "held"), letter(2, "replaced"));

    List<DeadLetter> restored =
        OriginalTimestamps.restore(
            letters,
            List.of(new TopicReader.Range(new TopicPartition("plant", 0), 1, 3)),
            new TopicReader(topic, Duration.ofMinutes(1), "mock"));

    assertThat(restored)
        .map(letter -> letter.replay().timestamp())
        .containsExactly(APPENDED, 100L, APPENDED);
  }

  private static DeadLetter letter(long offset, String value) {
    ConsumerRecord<byte[], byte[]> stored = message(offset, value, APPENDED, LOG_APPEND_TIME);
    stored
        .headers()
        .add("__connect.errors.topic", "plant".getBytes(UTF_8))
        .add("__connect.errors.partition", "0".getBytes(UTF_8))
        .add("__connect.errors.offset", Long.toString(offset).getBytes(UTF_8));
    return DeadLetter.of(stored).orElseThrow();
  }

  private static ConsumerRecord<byte[], byte[]> message(
      long offset, String value, long timestamp, TimestampType type) {
    return new ConsumerRecord<>(
        "plant",
        0,
        offset,
        timestamp,
        type,
        -1,
        -1,
        null,
        value.getBytes(UTF_8),
        new RecordHeaders(),
        Optional.empty());
  }
}
