package io.cdfconnect.cli.kafka;

import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;

/** Reads ranges of partitions. Every read ends, however fast the topic grows. */
public final class TopicReader implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(200);

  /** The offsets that a partition holds, from {@code start} up to but not including {@code end}. */
  public record Range(TopicPartition partition, long start, long end) {
    public Range from(long offset) {
      return new Range(partition, Math.max(start, offset), end);
    }
  }

  /** Takes the messages of a range. */
  @FunctionalInterface
  public interface Receiver {
    /** Returns whether to read on. */
    boolean take(ConsumerRecord<byte[], byte[]> message);
  }

  private final Consumer<byte[], byte[]> consumer;
  private final Duration patience;
  private final String servers;

  public TopicReader(Consumer<byte[], byte[]> consumer, Duration patience, String servers) {
    this.consumer = consumer;
    this.patience = patience;
    this.servers = servers;
  }

  public List<String> topics() {
    return ask(consumer::listTopics).keySet().stream().sorted().toList();
  }

  /** What each partition of a topic holds at this moment. A topic that does not exist has none. */
  public List<Range> ranges(String topic) {
    List<TopicPartition> partitions =
        ask(() -> consumer.partitionsFor(topic)).stream()
            .map(info -> new TopicPartition(topic, info.partition()))
            .sorted(Comparator.comparing(TopicPartition::partition))
            .toList();
    Map<TopicPartition, Long> starts = ask(() -> consumer.beginningOffsets(partitions));
    Map<TopicPartition, Long> ends = ask(() -> consumer.endOffsets(partitions));
    return partitions.stream()
        .map(each -> new Range(each, starts.getOrDefault(each, 0L), ends.getOrDefault(each, 0L)))
        .toList();
  }

  /** The offset of the first message that is no older than a time, or else the range's end. */
  public long offsetAt(Range range, long timestamp) {
    OffsetAndTimestamp found =
        ask(() -> consumer.offsetsForTimes(Map.of(range.partition(), Math.max(0, timestamp))))
            .get(range.partition());
    return found == null ? range.end() : found.offset();
  }

  public void read(Range range, Receiver receiver) {
    if (range.start() >= range.end()) {
      return;
    }
    consumer.assign(List.of(range.partition()));
    consumer.seek(range.partition(), range.start());
    long position = range.start();
    long lastProgress = System.nanoTime();
    while (position < range.end()) {
      for (ConsumerRecord<byte[], byte[]> message : consumer.poll(POLL)) {
        if (message.offset() >= range.end() || !receiver.take(message)) {
          return;
        }
      }
      long reached = ask(() -> consumer.position(range.partition()));
      if (reached > position) {
        position = reached;
        lastProgress = System.nanoTime();
      } else if (System.nanoTime() - lastProgress > patience.toNanos()) {
        throw noAnswer();
      }
    }
  }

  private <T> T ask(Supplier<T> question) {
    try {
      return question.get();
    } catch (TimeoutException e) {
      throw noAnswer();
    }
  }

  private KafkaException noAnswer() {
    return new KafkaException(
        "Kafka at %s did not answer within %d s. Check the address, and the SASL and TLS settings in --command-config."
            .formatted(servers, patience.toSeconds()));
  }

  @Override
  public void close() {
    consumer.close();
  }
}
