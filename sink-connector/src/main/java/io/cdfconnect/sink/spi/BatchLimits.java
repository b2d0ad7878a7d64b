package io.cdfconnect.sink.spi;

import io.cdfconnect.common.client.Budget;
import org.jspecify.annotations.Nullable;

/**
 * What CDF allows for one kind of request.
 *
 * @param budget says how many requests may be in flight
 * @param items how many identities one request may name
 * @param points how many writes it may hold, not counting those that a later one replaces
 * @param bytes the most that the writes' sizes may add up to
 */
public record BatchLimits(Budget budget, int items, int points, int bytes) {

  /** CDF takes 10,000,000 bytes before compression. The rest is for the envelope. */
  public static final int MAX_BYTES = 10_000_000 - 1024;

  /** Limits for anything but data points. */
  public BatchLimits(Budget budget, int items) {
    this(budget, items, Integer.MAX_VALUE, MAX_BYTES);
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
