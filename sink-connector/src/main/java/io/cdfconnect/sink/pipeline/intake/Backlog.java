package io.cdfconnect.sink.pipeline.intake;

/** Judges from the polls whether more messages are waiting in Kafka, which Connect does not say. */
public final class Backlog {
  /** Connect's default poll size. A poll this big, by count or by heap, left more behind. */
  private static final int FULL_POLL = 500;

  private static final long FULL_POLL_BYTES = 512 * 1024;

  /** A poll that comes sooner than this for each of its records did not have to wait for them. */
  private static final long NANOS_TO_CONVERT_A_RECORD = 20_000;

  private final long lingerNanos;
  private long untilNanos;
  private long lastPollNanos;
  private int lastPollSize;

  /** Under a lower {@code max.poll.records}, equal polls with no wait between count as one. */
  private long recordsInARow;

  public Backlog(long lingerNanos, long now) {
    this.lingerNanos = lingerNanos;
    untilNanos = now;
  }

  public void notePoll(int size, long heapBytes, long now) {
    boolean continues =
        size == lastPollSize && now - lastPollNanos <= size * NANOS_TO_CONVERT_A_RECORD;
    recordsInARow = continues ? recordsInARow + size : size;
    lastPollSize = size;
    lastPollNanos = now;
    if (recordsInARow >= FULL_POLL || heapBytes >= FULL_POLL_BYTES) {
      expectMore(now);
    }
  }

  /** Assumes a backlog for one linger from now. */
  public void expectMore(long now) {
    untilNanos = now + lingerNanos;
  }

  public boolean isExpected(long now) {
    return now - untilNanos < 0;
  }
}
