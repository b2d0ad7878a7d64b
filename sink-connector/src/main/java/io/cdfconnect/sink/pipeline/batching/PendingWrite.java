package io.cdfconnect.sink.pipeline.batching;

import io.cdfconnect.sink.pipeline.offsets.TrackedRecord;
import io.cdfconnect.sink.spi.BatchWriter;
import io.cdfconnect.sink.spi.RecordMapper.RouteName;
import io.cdfconnect.sink.spi.Write;
import org.jspecify.annotations.Nullable;

/**
 * A write that CDF has not stored yet, with the message that it came from.
 *
 * @param sequence its place in the order in which the task's writes arrived
 * @param firstOfMessage whether the message's heap counts towards the size of this write's batch
 */
public record PendingWrite(
    BatchWriter<Write> writer,
    Write write,
    TrackedRecord message,
    @Nullable RouteName route,
    long sequence,
    boolean firstOfMessage) {
  /** The heap of this record and of its place in a list. */
  private static final int OVERHEAD = 46;

  /** What the memory budget is charged for the write. */
  public long heapBytes() {
    return OVERHEAD + write.heapBytes();
  }

  /** Names the write's route, if it has one, in the reason why it was not stored. */
  public String explain(String reason) {
    return route == null ? reason : route.explain(reason);
  }
}
