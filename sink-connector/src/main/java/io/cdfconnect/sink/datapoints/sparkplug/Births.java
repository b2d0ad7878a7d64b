package io.cdfconnect.sink.datapoints.sparkplug;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.sink.spi.BadMessageException;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.connect.sink.SinkRecord;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps the births of a task's partitions: in memory, and in RAW unless this is a dry run. */
final class Births {
  private static final Logger LOG = LoggerFactory.getLogger(Births.class);

  private final Map<TopicPartition, PartitionBirths> partitions = new HashMap<>();
  private final @Nullable BirthTable table;
  private final @Nullable BirthLoader loader;
  private final MetricTables metrics;

  Births(@Nullable BirthTable table, MetricTables metrics) {
    this.table = table;
    this.metrics = metrics;
    this.loader = table == null ? null : new BirthLoader(table, metrics);
  }

  void rebalanced(Set<TopicPartition> revoked, Set<TopicPartition> assigned) {
    partitions.keySet().removeAll(revoked);
    if (loader != null) {
      loader.rebalanced(revoked, assigned);
    }
  }

  void flush() {
    if (table != null) {
      table.flush();
    }
  }

  /** The births that are in force just before this message. It may block on CDF. */
  PartitionBirths before(SinkRecord record, MqttTopic topic) {
    TopicPartition partition = Birth.partitionOf(record);
    if (table == null || loader == null) {
      return partitions.computeIfAbsent(partition, unused -> new PartitionBirths(0));
    }
    long offset = record.originalKafkaOffset();
    PartitionBirths births = partitions.get(partition);
    if (births == null || !births.reaches(offset)) {
      births = loader.load(partition, offset);
      partitions.put(partition, births);
    }
    Birth contradicted = births.contradiction(offset, Birth.timestampOf(record), topic);
    if (contradicted != null) {
      forgetLostTopic(table, births, contradicted, offset);
      births = loader.load(partition, offset);
      partitions.put(partition, births);
    }
    births.moveTo(offset);
    return births;
  }

  /**
   * Puts a birth in force, and queues it for RAW.
   *
   * @param definitions null for a birth that is a bad message
   */
  void add(PartitionBirths births, Birth birth, @Nullable JsonNode definitions) {
    if (births.isFullFor(birth.topic())) {
      throw new BadMessageException(
          "The partition already has the limit of %,d edge nodes and devices, so this birth is not kept. Give the topic more partitions."
              .formatted(PartitionBirths.MAX_IN_FORCE));
    }
    if (definitions != null) {
      metrics.add(birth, definitions);
    }
    EdgeNode node = births.node(birth.topic());
    if (node != null && node.isRepeat(birth)) {
      return;
    }
    if (table == null) {
      births.accept(birth, needless -> {});
    } else {
      table.add(birth, definitions);
      births.accept(birth, table::remove);
    }
  }

  /** Returns null for a bad birth, and for one whose row somebody has removed. */
  @Nullable MetricTable metricsOf(Birth birth) {
    return metrics.of(birth);
  }

  private static void forgetLostTopic(
      BirthTable table, PartitionBirths births, Birth found, long offset) {
    LOG.warn(
        "The birth of {} that is stored for offset {} of {} does not fit the messages there, so the"
            + " topic seems to have been created anew. The old topic's births are removed from {}."
            + " Have the edge nodes send their births again.",
        found.topic().path(),
        found.offset(),
        found.partition(),
        table);
    table.forEach(
        birth -> {
          if (birth.partition().equals(found.partition())
              && births.isLostWith(found, offset, birth)) {
            table.remove(birth);
          }
        });
  }
}
