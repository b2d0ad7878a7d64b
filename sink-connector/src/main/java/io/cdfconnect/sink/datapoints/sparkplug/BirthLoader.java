package io.cdfconnect.sink.datapoints.sparkplug;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.common.TopicPartition;

/**
 * Reads a partition's stored births. RAW can only list a whole table, so one listing serves all the
 * partitions of a rebalance. That is safe because only a partition's owner changes its rows.
 */
final class BirthLoader {
  /** Beyond this many rows, each partition lists the table for itself. */
  private static final int MAX_HELD = 100_000;

  private final BirthTable table;
  private final MetricTables metrics;
  private final Set<TopicPartition> unlisted = new HashSet<>();
  private final Map<TopicPartition, List<Birth>> held = new HashMap<>();
  private int rows;
  private int largestRow;

  BirthLoader(BirthTable table, MetricTables metrics) {
    this.table = table;
    this.metrics = metrics;
  }

  void rebalanced(Set<TopicPartition> revoked, Set<TopicPartition> assigned) {
    unlisted.removeAll(revoked);
    unlisted.addAll(assigned);
    held.keySet().removeAll(revoked);
  }

  /** The partition's births as they stand just before the offset. */
  PartitionBirths load(TopicPartition partition, long offset) {
    PartitionBirths births = new PartitionBirths(offset);
    List<Birth> listed = held.remove(partition);
    if (listed != null) {
      listed.forEach(births::load);
      return births;
    }
    unlisted.remove(partition);
    Map<TopicPartition, List<Birth>> others = new HashMap<>();
    unlisted.forEach(other -> others.put(other, new ArrayList<>()));
    rows = held.values().stream().mapToInt(List::size).sum();
    largestRow = 0;
    table.forEach(
        birth -> {
          largestRow = Math.max(largestRow, birth.bytes());
          if (birth.partition().equals(partition)) {
            births.load(birth);
          } else {
            hold(birth, others);
          }
        });
    held.putAll(others);
    unlisted.removeAll(others.keySet());
    metrics.preload(likelyInForce(births, others.values()), largestRow);
    return births;
  }

  private void hold(Birth birth, Map<TopicPartition, List<Birth>> others) {
    List<Birth> ofPartition = others.get(birth.partition());
    if (ofPartition != null) {
      ofPartition.add(birth);
      if (++rows > MAX_HELD) {
        others.clear();
      }
    }
  }

  /** The other partitions' offsets are not known yet, but most readings go on near the end. */
  private static List<Birth> likelyInForce(PartitionBirths known, Collection<List<Birth>> others) {
    List<Birth> births = new ArrayList<>(known.inForce());
    for (List<Birth> stored : others) {
      PartitionBirths atEnd = new PartitionBirths(Long.MAX_VALUE);
      stored.forEach(atEnd::load);
      births.addAll(atEnd.inForce());
    }
    return births;
  }
}
