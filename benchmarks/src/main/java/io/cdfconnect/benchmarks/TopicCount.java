package io.cdfconnect.benchmarks;

import io.cdfconnect.sandbox.client.KafkaClient;
import io.cdfconnect.sandbox.client.Message;
import io.cdfconnect.sandbox.client.TopicReader;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;

/** How much a topic of one partition holds for a read_committed consumer. */
final class TopicCount implements AutoCloseable {
  private final KafkaClient kafka;
  private final TopicPartition partition;
  private final TopicReader reader;
  private final ToLongFunction<Message> itemsIn;
  private long position;
  private long items;

  TopicCount(KafkaClient kafka, String topic, ToLongFunction<Message> itemsIn) {
    this.kafka = kafka;
    this.partition = new TopicPartition(topic, 0);
    this.reader = kafka.reader(topic);
    this.itemsIn = itemsIn;
  }

  /** The end offset. */
  long end() {
    return kafka
        .admin()
        .listOffsets(
            Map.of(partition, OffsetSpec.latest()),
            new ListOffsetsOptions(IsolationLevel.READ_COMMITTED))
        .partitionResult(partition)
        .toCompletionStage()
        .toCompletableFuture()
        .join()
        .offset();
  }

  /** Reads up to the present end, and returns how many items there have been. */
  long read() {
    // Not the reader's own drain: that first waits out its pending fetch, which blurs the timing.
    long end = end();
    while (position < end) {
      List<Message> messages = reader.poll();
      if (messages.isEmpty()) {
        reader.drain(this::count);
        break;
      }
      messages.forEach(this::count);
    }
    return items;
  }

  private void count(Message message) {
    items += itemsIn.applyAsLong(message);
    position = message.record().offset() + 1;
  }

  @Override
  public void close() {
    reader.close();
  }
}
