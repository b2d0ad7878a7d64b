package io.cdfconnect.it.sources;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.emulator.control.Fault;
import io.cdfconnect.emulator.control.Faults;
import io.cdfconnect.it.harness.Stack;
import io.cdfconnect.sandbox.client.ConnectorConfig;
import io.cdfconnect.sandbox.client.KafkaClient;
import io.cdfconnect.sandbox.client.Message;
import io.cdfconnect.sandbox.client.TopicReader;
import java.util.BitSet;
import java.util.Objects;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class DatapointsRoundTripIT {
  private static final int SERIES = 1000;
  private static final int POINTS_EACH = 1000;
  private static final int POINTS_PER_MESSAGE = 100;
  private static final long EPOCH = 1_700_000_000_000L;
  private static final long UNCERTAIN = 1_073_741_824L;
  private static final long BAD = 2_147_483_648L;

  @RegisterExtension final Stack stack = new Stack();

  private final BitSet arrived = new BitSet();

  @Test
  void aMillionPointsReturnUnchangedWhileATenthOfCallsFailAndTheTokenExpires() {
    ConnectorConfig sink = stack.example("datapoints-sink");
    ConnectorConfig source =
        stack
            .example("datapoints-source")
            .with("cdf.filter", Readings.FILTER)
            .with("cdf.subscription.partitions", 4);
    stack.start(sink, source);
    stack.kafka().consume(source.get("cdf.heartbeat.topic"), 4);
    Faults.Active throttled = stack.cdf().faults().add(Fault.status(429).share(0.05));
    Faults.Active failing = stack.cdf().faults().add(Fault.status(503).share(0.05 / 0.95));
    int tokens = stack.cdf().login().tokensIssued();

    try (TopicReader topic = stack.kafka().reader(source.get("kafka.topic"))) {
      produce(sink.get("topics"), 0, POINTS_EACH / 2);
      awaitArrival(topic, 1);
      stack.cdf().login().expireTokens();
      produce(sink.get("topics"), POINTS_EACH / 2, POINTS_EACH);
      awaitArrival(topic, SERIES * POINTS_EACH);
    }

    stack.awaitCommitted(sink);
    assertThat(stack.deadLetters(sink)).isEmpty();
    assertThat(throttled.hits() + failing.hits()).isPositive();
    assertThat(stack.cdf().login().tokensIssued()).isGreaterThanOrEqualTo(tokens + 2);
  }

  private void produce(String topic, int from, int until) {
    stack
        .kafka()
        .produce(
            IntStream.range(from * SERIES / POINTS_PER_MESSAGE, until * SERIES / POINTS_PER_MESSAGE)
                .mapToObj(n -> KafkaClient.record(topic, null, message(n))));
  }

  private static String message(int number) {
    int series = number % SERIES;
    int first = number / SERIES * POINTS_PER_MESSAGE;
    return IntStream.range(first, first + POINTS_PER_MESSAGE)
        .mapToObj(
            index ->
                "{\"externalId\":\"s"
                    + series
                    + "\",\"timestamp\":"
                    + (EPOCH + index)
                    + ",\"value\":"
                    + (value(series, index) instanceof String text
                        ? '"' + text + '"'
                        : value(series, index))
                    + ",\"status\":"
                    + status(index)
                    + "}")
        .collect(joining(",", "[", "]"));
  }

  /** Every hundredth series holds strings, and one Bad point of each series has no value. */
  private static Object value(int series, int index) {
    if (index == 77) {
      return null;
    }
    return series % 100 == 0 ? "state " + index : (Object) Math.tan(series * 1000.0 + index);
  }

  private static long status(int index) {
    return index % 50 == 27 ? BAD : index % 50 == 3 ? UNCERTAIN : 0;
  }

  private void awaitArrival(TopicReader topic, int points) {
    while (arrived.cardinality() < points) {
      topic.readUntil(messages -> !messages.isEmpty()).forEach(this::check);
    }
  }

  private void check(Message message) {
    JsonNode point = message.json();
    int series = Readings.seriesOf(message.key());
    int index = (int) (point.path("timestamp").asLong() - EPOCH);
    Object value =
        point.path("value").isNumber()
            ? (Object) point.path("value").asDouble()
            : point.path("stringValue").textValue();
    if (!Objects.equals(value, value(series, index))
        || point.path("status").path("code").asLong() != status(index)) {
      throw new AssertionError(message + " should have the value " + value(series, index));
    }
    arrived.set(series * POINTS_EACH + index);
  }
}
