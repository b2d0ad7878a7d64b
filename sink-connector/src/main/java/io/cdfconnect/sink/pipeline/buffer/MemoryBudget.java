package io.cdfconnect.sink.pipeline.buffer;

/**
 * Counts the heap that unsettled messages and their writes keep alive, against {@code
 * cdf.buffer.bytes}.
 */
public final class MemoryBudget {
  private final long capacity;
  private long used;
  private boolean full;

  public MemoryBudget(long capacity) {
    this.capacity = capacity;
  }

  public void add(long bytes) {
    used += bytes;
    if (used >= capacity) {
      full = true;
    } else if (used <= capacity - capacity / 8) {
      full = false;
    }
  }

  /** This is true from when the capacity is reached until an eighth of it is free again. */
  public boolean isFull() {
    return full;
  }

  public long used() {
    return used;
  }

  public long capacity() {
    return capacity;
  }
}
