package io.cdfconnect.it;

import static io.cdfconnect.sandbox.client.ConnectorConfig.DEAD_LETTER_TOPIC;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.cdfconnect.it.harness.Stack;
import io.cdfconnect.sandbox.client.ConnectorConfig;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class OldDeadLetterIT {
  @RegisterExtension final Stack stack = new Stack();

  /** The broker's retention goes by a message's timestamp. */
  @Test
  void onlyATopicWithLogAppendTimeStampsADeadLetterAnew() {
    Instant start = Instant.now().minusSeconds(60);
    long old = start.minus(Duration.ofDays(270)).toEpochMilli();
    ConnectorConfig cured = stack.example("raw-sink");
    ConnectorConfig plain =
        cured.named(stack.name("plain")).with(DEAD_LETTER_TOPIC, stack.name("plain-letters"));
    Map<String, String> forEver = Map.of("retention.ms", "-1");
    stack.kafka().createTopic(cured.get("topics"), 1, forEver);
    stack.kafka().createTopic(plain.get(DEAD_LETTER_TOPIC), 1, forEver);
    stack.start(cured, plain);

    stack
        .kafka()
        .produce(
            Stream.of(
                new ProducerRecord<>(cured.get("topics"), 0, old, null, "{".getBytes(UTF_8))));

    assertThat(timestampOfDeadLetter(plain)).isEqualTo(old);
    assertThat(timestampOfDeadLetter(cured)).isGreaterThan(start.toEpochMilli());
    stack.await().until(() -> stack.log().contains("message.timestamp.type=LogAppendTime"));
  }

  private long timestampOfDeadLetter(ConnectorConfig sink) {
    return stack.kafka().consume(sink.get(DEAD_LETTER_TOPIC), 1).get(0).record().timestamp();
  }
}
