package io.cdfconnect.sandbox.client;

import io.cdfconnect.sandbox.io.SandboxException;
import io.cdfconnect.sandbox.io.Wait;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** Reads one topic from its start, with read_committed. The topic need not exist yet. */
public final class TopicReader implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(100);

  private final String topic;
  private final KafkaConsumer<byte[], byte[]> consumer;

  TopicReader(String bootstrapServers, String topic) {
    this.topic = topic;
    this.consumer =
        new KafkaConsumer<>(
            Map.of(
                "bootstrap.servers",
                bootstrapServers,
                "isolation.level",
                "read_committed",
                "auto.offset.reset",
                "earliest",
                "allow.auto.create.topics",
                false,
                "enable.metrics.push",
                false,
                // Closing, and asking for the end offsets, wait for the fetch that is under way.
                "fetch.max.wait.ms",
                50,
                "max.poll.records",
                10_000),
            new ByteArrayDeserializer(),
            new ByteArrayDeserializer());
  }

  /** The messages that follow those already returned; none if nothing comes in a moment. */
  public List<Message> poll() {
    List<Message> messages = new ArrayList<>();
    if (assign()) {
      consumer.poll(POLL).forEach(record -> messages.add(new Message(record)));
    } else {
      Wait.pause(POLL);
    }
    return messages;
  }

  /** Hands over each further message that the topic holds now. */
  public void drain(Consumer<Message> action) {
    if (assign()) {
      consumer
          .endOffsets(consumer.assignment())
          .forEach(
              (partition, end) -> {
                while (consumer.position(partition) < end) {
                  poll().forEach(action);
                }
              });
    }
  }

  /** Reads on until the messages read by this call are as wanted. Fails when none come for long. */
  public List<Message> readUntil(Predicate<List<Message>> wanted) {
    List<Message> messages = new ArrayList<>();
    while (!wanted.test(messages)) {
      if (!Wait.atMost(Wait.PATIENCE, () -> messages.addAll(poll()))) {
        throw new SandboxException(
            "Gave up waiting for more in %s after %d messages, the last being %s"
                .formatted(
                    topic,
                    messages.size(),
                    messages.subList(Math.max(0, messages.size() - 3), messages.size())));
      }
    }
    return messages;
  }

  private boolean assign() {
    if (consumer.assignment().isEmpty()) {
      consumer.assign(
          consumer.partitionsFor(topic).stream()
              .map(info -> new TopicPartition(topic, info.partition()))
              .toList());
    }
    return !consumer.assignment().isEmpty();
  }

  @Override
  public void close() {
    consumer.close();
  }
}
