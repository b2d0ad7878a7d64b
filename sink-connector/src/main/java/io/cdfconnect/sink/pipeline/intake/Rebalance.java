package io.cdfconnect.sink.pipeline.intake;

import io.cdfconnect.sink.spi.RecordMapper;
import java.util.Collection;
import java.util.HashSet;
import java.util.Set;
import org.apache.kafka.common.TopicPartition;

/** The partitions that left or came between two chunks, which the mapper has yet to hear of. */
final class Rebalance {
  private final Set<TopicPartition> revoked = new HashSet<>();
  private final Set<TopicPartition> assigned = new HashSet<>();

  void assign(Collection<TopicPartition> partitions) {
    assigned.addAll(partitions);
  }

  void revoke(Collection<TopicPartition> partitions) {
    partitions.forEach(assigned::remove);
    revoked.addAll(partitions);
  }

  void tell(RecordMapper mapper) {
    if (!revoked.isEmpty() || !assigned.isEmpty()) {
      mapper.rebalanced(revoked, assigned);
    }
  }
}
