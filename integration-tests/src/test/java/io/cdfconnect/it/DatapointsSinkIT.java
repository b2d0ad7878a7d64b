package io.cdfconnect.it;

import static org.assertj.core.api.Assertions.assertThat;

import io.cdfconnect.emulator.control.Fault;
import io.cdfconnect.emulator.control.Faults;
import io.cdfconnect.emulator.datapoints.Datapoint;
import io.cdfconnect.it.harness.Stack;
import io.cdfconnect.sandbox.client.ConnectorConfig;
import io.cdfconnect.sandbox.client.DeadLetter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DatapointsSinkIT {
  private static final long START = 1767254400000L;
  private static final int SERIES = 100;
  private static final int MESSAGES = 10_000;
  private static final int SOON = 3_141;
  private static final int OPEN = 7_272;

  @RegisterExtension final Stack stack = new Stack();

  @Test
  void ofTenThousandMessagesExactlyTheTwoBadOnesAreDeadLettered() {
    ConnectorConfig sink = stack.example("datapoints-sink");
    stack.start(sink);

    stack.kafka().produce(sink.get("topics"), messagesSpoiltAt(Set.of(SOON, OPEN)));
    stack.awaitCommitted(sink);

    List<DeadLetter> letters = new ArrayList<>(stack.deadLetters(sink));
    letters.sort(Comparator.comparingLong(DeadLetter::offset));
    assertThat(letters).extracting(DeadLetter::offset).containsExactly((long) SOON, (long) OPEN);
    assertThat(letters.get(0).reason())
        .contains("\"timestamp\"", "\"soon\"", "cdf.timestamp.pattern");
    assertThat(letters.get(1).reason()).contains("\"value\"", "\"open\"", "\"s72\" is numeric");
    assertStored(MESSAGES, Set.of(SOON, OPEN));
  }

  @Test
  void throughJsonConverterPointsAreStoredAndRefusedOnesAreDeadLettersByteForByte() {
    ConnectorConfig sink =
        stack
            .example("datapoints-sink")
            .with("value.converter", "org.apache.kafka.connect.json.JsonConverter")
            .with("value.converter.schemas.enable", false)
            .with("cdf.create.missing", false);
    for (int series = 0; series < SERIES; series++) {
      stack.cdf().post("/timeseries", "{\"items\":[{\"externalId\":\"s" + series + "\"}]}");
    }
    List<String> refused =
        IntStream.range(0, 3)
            .mapToObj(
                i ->
                    "{ \"value\": 1.50, \"timestamp\": %d, \"externalId\": \"gone\" }"
                        .formatted(START + i))
            .toList();
    stack.start(sink);

    stack.kafka().produce(sink.get("topics"), refused);
    stack.kafka().produce(sink.get("topics"), messages(0, MESSAGES));
    stack.awaitCommitted(sink);

    assertThat(stack.deadLetters(sink))
        .extracting(letter -> letter.message().text())
        .containsExactlyInAnyOrderElementsOf(refused);
    assertStored(MESSAGES, Set.of());
  }

  /** The first is found while mapping, the second only once the series' type is known. */
  @ParameterizedTest
  @CsvSource({SOON + ", timestamp", OPEN + ", value"})
  void withoutToleranceABadMessageFailsTheTaskAndIsNotCommitted(int offset, String field) {
    String topic = stack.topic("readings", 1);
    stack.kafka().produce(topic, messagesSpoiltAt(Set.of(offset)));
    ConnectorConfig sink = stack.sink("Datapoints", topic);

    String trace = stack.startAndAwaitFailure(sink);

    assertThat(trace).contains(topic, "partition 0", "offset " + offset, '"' + field + '"');
    // Stopping waits for the failed task's last commit.
    stack.connect().stop(sink.name());
    assertThat(stack.kafka().committedOffsets(sink.name()).values())
        .allSatisfy(committed -> assertThat(committed).isLessThanOrEqualTo(offset));
  }

  @Test
  void nothingIsMissingAfterTheWorkerIsKilledWithWritesUnderWay() {
    ConnectorConfig sink = stack.example("datapoints-sink");
    String topic = sink.get("topics");
    stack.start(sink);
    stack.kafka().produce(topic, messages(0, MESSAGES));
    stack.awaitCommitted(sink);

    // One request hangs while later ones are stored, so a commit could run ahead of it.
    Faults.Active hang = stack.cdf().faults().add(Fault.hang().on("/timeseries/data").times(1));
    stack.kafka().produce(topic, messages(MESSAGES, 2 * MESSAGES));
    stack.await().until(() -> hang.hits() == 1);
    stack.kafka().produce(topic, messages(2 * MESSAGES, 3 * MESSAGES));
    stack.await().until(() -> stack.cdf().count("datapoints") >= 2 * MESSAGES);
    stack.worker().kill();
    assertThat(stack.cdf().count("datapoints")).isLessThan(3 * MESSAGES);
    hang.close();
    stack.worker().restart();
    stack.awaitCommitted(sink);

    assertStored(3 * MESSAGES, Set.of());
    assertThat(stack.deadLetters(sink)).isEmpty();
  }

  private void assertStored(int messages, Set<Integer> except) {
    for (int series = 0; series < SERIES; series++) {
      assertThat(stack.cdf().datapoints("s" + series))
          .isEqualTo(
              IntStream.iterate(series, i -> i < messages, i -> i + SERIES)
                  .filter(i -> !except.contains(i))
                  .mapToObj(i -> new Datapoint(START + i, i + 0.5, 0))
                  .toList());
    }
  }

  private static List<String> messagesSpoiltAt(Set<Integer> offsets) {
    List<String> messages = new ArrayList<>(messages(0, MESSAGES));
    if (offsets.contains(SOON)) {
      messages.set(SOON, message(SOON, "\"soon\"", 1));
    }
    if (offsets.contains(OPEN)) {
      messages.set(OPEN, message(OPEN, START + OPEN, "\"open\""));
    }
    return messages;
  }

  private static List<String> messages(int from, int to) {
    return IntStream.range(from, to).mapToObj(i -> message(i, START + i, i + 0.5)).toList();
  }

  private static String message(int offset, Object timestamp, Object value) {
    return "{\"externalId\":\"s%d\",\"timestamp\":%s,\"value\":%s}"
        .formatted(offset % SERIES, timestamp, value);
  }
}
