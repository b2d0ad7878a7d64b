package io.cdfconnect.sink.pipeline.batching;

import io.cdfconnect.sink.pipeline.offsets.TrackedRecord;
import io.cdfconnect.sink.spi.Write;

/**
 * A write that CDF has not stored yet, with the message that it came from.
 *
 * @param sequence its place in the order in which the task's writes arrived
 * @param firstOfMessage whether the message's heap counts towards the size of this write's batch
 */
public record PendingWrite(
    Write write, TrackedRecord message, long sequence, boolean firstOfMessage) {
  /** The heap of this record and of its place in a list. */
  private static final int OVERHEAD = 38;

  /** What the memory budget is charged for the write. */
  long heapBytes() {
    return OVERHEAD + write.heapBytes();
  }

  long heapBytesWithMessage() {
    return heapBytes() + (firstOfMessage ? message.heapBytes() : 0);
  }
}
