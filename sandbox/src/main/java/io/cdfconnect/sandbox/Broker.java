package io.cdfconnect.sandbox;

import java.util.Map;

/** A Kafka cluster of one node. */
public interface Broker extends AutoCloseable {
  /** What one node needs, and what lets groups form and dead members be noticed quickly. */
  Map<String, String> SETTINGS =
      Map.of(
          "offsets.topic.replication.factor", "1",
          "offsets.topic.num.partitions", "1",
          "transaction.state.log.replication.factor", "1",
          "transaction.state.log.min.isr", "1",
          "transaction.state.log.num.partitions", "1",
          "share.coordinator.state.topic.replication.factor", "1",
          "share.coordinator.state.topic.min.isr", "1",
          "group.initial.rebalance.delay.ms", "0",
          "group.min.session.timeout.ms", "1000",
          "log.cleaner.dedupe.buffer.size", "8388608");

  String bootstrapServers();

  /** Waits until it serves clients. */
  void awaitReady();

  /** Shuts down and starts again, on the same address and with the same data. */
  void restart();

  @Override
  void close();
}
