package io.cdfconnect.sandbox.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toMap;

import io.cdfconnect.sandbox.io.SandboxException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;

/** Topics, messages and offsets on the sandbox's broker. */
public final class KafkaClient implements AutoCloseable {
  private final String bootstrapServers;
  private final Admin admin;
  private final KafkaProducer<byte[], byte[]> producer;

  public KafkaClient(String bootstrapServers) {
    this.bootstrapServers = bootstrapServers;
    this.admin = Admin.create(Map.of("bootstrap.servers", bootstrapServers));
    this.producer =
        new KafkaProducer<>(
            Map.of(
                "bootstrap.servers",
                bootstrapServers,
                "batch.size",
                256 * 1024,
                "linger.ms",
                5,
                "enable.metrics.push",
                false,
                // A new topic's first batch can be refused while the second is accepted.
                "max.in.flight.requests.per.connection",
                1,
                "max.request.size",
                32 * 1024 * 1024),
            new ByteArraySerializer(),
            new ByteArraySerializer());
  }

  /** A record to produce. A null value makes a tombstone. */
  public static ProducerRecord<byte[], byte[]> record(
      String topic, @Nullable String key, @Nullable String value) {
    return new ProducerRecord<>(
        topic,
        key == null ? null : key.getBytes(UTF_8),
        value == null ? null : value.getBytes(UTF_8));
  }

  /** A line is a value, or a key, a tab and a value. A key with no value is a tombstone. */
  public static ProducerRecord<byte[], byte[]> recordOfLine(
      String topic, String line, boolean base64) {
    int tab = line.indexOf('\t');
    byte[] key = tab < 0 ? null : line.substring(0, tab).getBytes(UTF_8);
    String value = line.substring(tab + 1);
    try {
      byte[] bytes = base64 ? Base64.getDecoder().decode(value.strip()) : value.getBytes(UTF_8);
      return new ProducerRecord<>(topic, key, value.isEmpty() ? null : bytes);
    } catch (IllegalArgumentException e) {
      throw new SandboxException("The value in this line is not base64: " + line);
    }
  }

  public Admin admin() {
    return admin;
  }

  public void createTopic(String topic, int partitions) {
    createTopic(topic, partitions, Map.of());
  }

  public void createTopic(String topic, int partitions, Map<String, String> config) {
    get(
        admin
            .createTopics(List.of(new NewTopic(topic, partitions, (short) 1).configs(config)))
            .all());
  }

  /** Creates those of the topics that do not exist yet. */
  public void ensureTopics(List<String> topics, int partitions) {
    List<String> existing = topics();
    topics.stream()
        .distinct()
        .filter(t -> !existing.contains(t))
        .forEach(t -> createTopic(t, partitions));
  }

  /**
   * Creates a sink's dead-letter topic, if it names one that is missing. The broker stamps each
   * dead letter as it arrives, so that retention does not count from the time of the original.
   */
  public void ensureDeadLetterTopic(ConnectorConfig sink) {
    String topic = sink.config().get(ConnectorConfig.DEAD_LETTER_TOPIC);
    if (topic != null && !topics().contains(topic)) {
      createTopic(topic, 1, Map.of("message.timestamp.type", "LogAppendTime"));
    }
  }

  public List<String> topics() {
    return get(admin.listTopics().names()).stream().sorted().toList();
  }

  public void deleteTopics(List<String> topics) {
    get(admin.deleteTopics(topics).all());
  }

  /** Sends values without keys, and waits until the broker has them. */
  public void produce(String topic, List<String> values) {
    produce(values.stream().map(value -> record(topic, null, value)));
  }

  /** Sends one message, and waits until the broker has it. */
  public void produce(String topic, @Nullable String key, @Nullable String value) {
    produce(Stream.of(record(topic, key, value)));
  }

  /** Sends any number of records in order, and waits until the broker has them. */
  public void produce(Stream<ProducerRecord<byte[], byte[]>> records) {
    AtomicReference<@Nullable Exception> failure = new AtomicReference<>();
    records.forEachOrdered(
        record -> {
          Future<?> unused = producer.send(record, (sent, e) -> failure.compareAndSet(null, e));
        });
    producer.flush();
    Exception refusal = failure.get();
    if (refusal != null) {
      throw new SandboxException("The broker did not take a record", refusal);
    }
  }

  /** For topics too big to hold in memory, or to follow one step by step. */
  public TopicReader reader(String topic) {
    return new TopicReader(bootstrapServers, topic);
  }

  /** All that the topic holds now. */
  public List<Message> consume(String topic) {
    List<Message> messages = new ArrayList<>();
    try (TopicReader reader = reader(topic)) {
      reader.drain(messages::add);
    }
    return messages;
  }

  /** Waits until the topic holds at least this many messages, and returns all that it holds. */
  public List<Message> consume(String topic, int atLeast) {
    return consumeUntil(topic, messages -> messages.size() >= atLeast);
  }

  /** Waits until the topic's messages are as wanted, and returns all that it holds. */
  public List<Message> consumeUntil(String topic, Predicate<List<Message>> wanted) {
    try (TopicReader reader = reader(topic)) {
      List<Message> messages = reader.readUntil(wanted);
      reader.drain(messages::add);
      return messages;
    }
  }

  /** All that a dead-letter topic holds now. */
  public List<DeadLetter> deadLetters(String topic) {
    return deadLetters(topic, 0);
  }

  public List<DeadLetter> deadLetters(String topic, int atLeast) {
    return consume(topic, atLeast).stream().map(DeadLetter::of).toList();
  }

  /** The next offset that a sink connector will read, for each partition that it has committed. */
  public Map<TopicPartition, Long> committedOffsets(String connector) {
    Map<TopicPartition, Long> offsets = new HashMap<>();
    get(admin.listConsumerGroupOffsets("connect-" + connector).partitionsToOffsetAndMetadata())
        .forEach((partition, committed) -> offsets.put(partition, committed.offset()));
    return offsets;
  }

  /** How many of a topic's offsets a sink connector has yet to commit. */
  public long lag(String connector, String topic) {
    Map<TopicPartition, Long> committed = committedOffsets(connector);
    return endOffsets(topic).entrySet().stream()
        .mapToLong(end -> end.getValue() - committed.getOrDefault(end.getKey(), 0L))
        .sum();
  }

  public Map<TopicPartition, Long> endOffsets(String topic) {
    Map<TopicPartition, OffsetSpec> partitions =
        producer.partitionsFor(topic).stream()
            .collect(
                toMap(p -> new TopicPartition(topic, p.partition()), p -> OffsetSpec.latest()));
    return get(admin.listOffsets(partitions).all()).entrySet().stream()
        .collect(toMap(Map.Entry::getKey, end -> end.getValue().offset()));
  }

  private static <T> T get(Future<T> future) {
    try {
      return future.get();
    } catch (ExecutionException e) {
      throw new SandboxException("A call to the broker failed", e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new SandboxException("A call to the broker was interrupted", e);
    }
  }

  @Override
  public void close() {
    producer.close(Duration.ZERO);
    admin.close(Duration.ZERO);
  }
}
