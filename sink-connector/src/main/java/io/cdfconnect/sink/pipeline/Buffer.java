package io.cdfconnect.sink.pipeline;

/** Counts the heap that unsettled messages and their writes keep alive. */
final class Buffer {
  private final long capacity;
  private long used;
  private boolean full;

  Buffer(long capacity) {
    this.capacity = capacity;
  }

  void add(long bytes) {
    used += bytes;
    if (used >= capacity) {
      full = true;
    } else if (used <= capacity - capacity / 8) {
      full = false;
    }
  }

  /** True from when the capacity is reached until an eighth of it is free again. */
  boolean full() {
    return full;
  }

  long used() {
    return used;
  }

  long capacity() {
    return capacity;
  }
}
