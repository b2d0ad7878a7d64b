package io.cdfconnect.source.list;

/** One listing's part of a task's memory, so that a task of fifty tables needs no more than one. */
record MemoryShare(long bytes) {
  private static final long SMALLEST_PAGE = 64 << 10;
  private static final long LARGEST_PAGE = 2 << 20;

  /** For the versions that wait for the sweep. */
  long emittedBytes() {
    return bytes / 2;
  }

  /** The size of reply to aim for, when this many strands are read at once. */
  long pageBytes(int strands) {
    return Math.max(SMALLEST_PAGE, Math.min(LARGEST_PAGE, bytes / 2 / strands));
  }
}
