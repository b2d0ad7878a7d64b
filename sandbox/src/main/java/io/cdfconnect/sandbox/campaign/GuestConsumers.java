package io.cdfconnect.sandbox.campaign;

import io.cdfconnect.sandbox.client.ConnectorConfig;
import io.cdfconnect.sandbox.io.Wait;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** Rebalances the sinks' consumer groups while all their tasks keep running. */
final class GuestConsumers {
  private GuestConsumers() {}

  /** A consumer joins each sink's group, is given a partition, commits nothing and leaves. */
  static void visit(String bootstrapServers, List<ConnectorConfig> connectors) {
    List<KafkaConsumer<byte[], byte[]>> guests =
        connectors.stream()
            .filter(connector -> !connector.inputTopics().isEmpty())
            .map(sink -> join(bootstrapServers, sink))
            .toList();
    try {
      Wait.until(
          "the sinks' consumer groups to rebalance",
          () -> {
            guests.forEach(guest -> guest.poll(Duration.ofMillis(10)));
            return guests.stream().noneMatch(guest -> guest.assignment().isEmpty());
          });
    } finally {
      guests.forEach(KafkaConsumer::close);
    }
  }

  private static KafkaConsumer<byte[], byte[]> join(String bootstrapServers, ConnectorConfig sink) {
    Map<String, Object> settings = new HashMap<>();
    settings.put("bootstrap.servers", bootstrapServers);
    settings.put("group.id", "connect-" + sink.name());
    // Partitions are dealt in the order of the members' ids. With the guest first, all of them
    // move.
    settings.put("client.id", "a-guest-of-" + sink.name());
    settings.put("enable.auto.commit", false);
    settings.put("enable.metrics.push", false);
    settings.put("fetch.max.wait.ms", 50);
    KafkaConsumer<byte[], byte[]> guest =
        new KafkaConsumer<>(settings, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    guest.subscribe(sink.inputTopics());
    return guest;
  }
}
