package io.cdfconnect.sandbox.demo;

import io.cdfconnect.emulator.EmulatedProject;
import io.cdfconnect.sandbox.client.DeadLetter;
import io.cdfconnect.sandbox.client.KafkaClient;
import io.cdfconnect.sandbox.client.Message;
import io.cdfconnect.sandbox.client.TopicReader;
import io.cdfconnect.sandbox.io.Wait;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;

/**
 * A pump station's Kafka and CDF, as a step sees them. Waits end quietly when time is up, so that
 * the step goes on to report the counts that it found.
 */
record Plant(EmulatedProject cdf, KafkaClient kafka) {
  /** The external ids of the pumps, as assets and as instances. */
  static final List<String> PUMPS = List.of("pump-1", "pump-2", "pump-3");

  private static final String DEAD_LETTERS = "plant.dead-letters";
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  void await(BooleanSupplier condition) {
    boolean unused = Wait.atMost(PATIENCE, condition);
  }

  /** A subscription carries only what is written after it exists, and its source creates it. */
  void awaitSubscription(String externalId) {
    await(
        () ->
            cdf.get("/timeseries/subscriptions")
                .findValuesAsText("externalId")
                .contains(externalId));
  }

  /** Waits for at least this many messages, and returns all that the topic holds. */
  List<Message> read(String topic, int expected) {
    return readUntil(topic, messages -> messages.size() >= expected);
  }

  List<Message> readUntil(String topic, Predicate<List<Message>> wanted) {
    List<Message> messages = new ArrayList<>();
    try (TopicReader reader = kafka.reader(topic)) {
      await(
          () -> {
            reader.drain(messages::add);
            return wanted.test(messages);
          });
    }
    return messages;
  }

  /** Waits until a sink has dealt with all of a topic, and returns that topic's dead letters. */
  List<DeadLetter> settle(String sink, String topic) {
    await(() -> kafka.lag(sink, topic) == 0);
    return kafka.deadLetters(DEAD_LETTERS).stream().filter(l -> l.topic().equals(topic)).toList();
  }
}
