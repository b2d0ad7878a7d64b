package io.cdfconnect.sink.pipeline;

/**
 * An unsettled write.
 *
 * @param sequence its place in the order in which the task's writes arrived
 * @param heapShare its own heap and its share of its message's
 */
record Pending(Write write, Message message, long sequence, long heapShare) {

  /** This record, and its place in its group. */
  private static final int OVERHEAD = 48;

  /** What the buffer is charged for a write while it is unsettled. */
  static long heapBytes(Write write) {
    return OVERHEAD + write.heapBytes();
  }
}
