package io.cdfconnect.sink.spi;

/**
 * The most that one request may hold.
 *
 * @param items how many identities
 * @param points the sum of {@link Write#points()}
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
}
