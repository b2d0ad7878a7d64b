package io.cdfconnect.sink.spi;

/**
 * The most heap that one message may take once it is parsed or mapped. A few kilobytes of gzip can
 * hold millions of values, and a dead letter is better than a worker that runs out of memory.
 */
public final class MessageHeap {
  public static final long LIMIT = Runtime.getRuntime().maxMemory() / 3;

  private MessageHeap() {}

  public static BadMessageException exceeded() {
    return new BadMessageException(
        ("The message holds so many values that it needs over %d MiB, a third of the worker's"
                + " heap. Split it into several, or give the worker more heap.")
            .formatted(LIMIT >> 20));
  }
}
