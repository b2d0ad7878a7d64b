package io.cdfconnect.source.list;

/**
 * One listing's share of {@code cdf.buffer.bytes}. The listings of a task divide the budget, so a
 * task with fifty tables needs no more memory than a task with one.
 */
record MemoryBudget(long bytes) {
  private static final long SMALLEST_PAGE = 64 << 10;
  private static final long LARGEST_PAGE = 2 << 20;

  /** For the versions that wait for the sweep. */
  long sentVersionBytes() {
    return bytes / 2;
  }

  /** The size of reply to aim for, when this many splits are read at once. */
  long pageBytes(int splits) {
    return Math.max(SMALLEST_PAGE, Math.min(LARGEST_PAGE, bytes / 2 / splits));
  }
}
