package io.cdfconnect.sink.pipeline;

import io.cdfconnect.sink.spi.Write;

/**
 * An unsettled write.
 *
 * @param sequence its place in the order in which the task's writes arrived
 * @param heapBytes what the buffer is charged for it. Kept here, because the write has left the
 *     CPU's cache by the time that it settles
 * @param messageShare its share of its message's heap
 */
record Pending(Write write, Message message, long sequence, int heapBytes, int messageShare) {
  /** This record, and its place in its group. */
  private static final int OVERHEAD = 48;

  Pending(Write write, Message message, long sequence, long messageShare) {
    this(write, message, sequence, capped(OVERHEAD + write.heapBytes()), capped(messageShare));
  }

  /** Its own heap and its share of its message's. */
  long heapShare() {
    return (long) heapBytes + messageShare;
  }

  private static int capped(long bytes) {
    return (int) Math.min(bytes, Integer.MAX_VALUE);
  }
}
