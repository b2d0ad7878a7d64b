package io.cdfconnect.sink.spi;

import org.jspecify.annotations.Nullable;

/**
 * The most that one request may hold.
 *
 * @param items how many identities
 * @param points how many writes, not counting those that a later one replaces
 * @param bytes the sum of the writes' sizes, which leaves room for what surrounds them
 */
public record BatchLimits(int items, int points, int bytes) {

  /** CDF takes 10,000,000 bytes before compression. The rest is for the envelope. */
  private static final int ITEM_BYTES = 10_000_000 - 1024;

  /** At most this many items, within CDF's limit on bytes. */
  public static BatchLimits items(int items) {
    return points(items, Integer.MAX_VALUE);
  }

  /** At most this many series and data points, within CDF's limit on bytes. */
  public static BatchLimits points(int series, int points) {
    return new BatchLimits(series, points, ITEM_BYTES);
  }

  public boolean countsPoints() {
    return points != Integer.MAX_VALUE;
  }

  /** Why the write alone is too big for a request, or null if it fits. */
  public @Nullable String misfit(Write write) {
    long size = (long) write.bytes() + write.identityBytes();
    return size <= bytes
        ? null
        : "An item of %s bytes is too big: one request to CDF has room for %s"
            .formatted(size, bytes);
  }
}
