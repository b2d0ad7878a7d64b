package io.cdfconnect.common.api;

/**
 * A range of {@code lastUpdatedTime}, in epoch milliseconds on CDF's clock. CDF's endpoints differ
 * in which bounds they include, so each API class converts these bounds. Two windows that share a
 * bound then neither overlap nor leave a gap.
 *
 * @param after exclusive; {@link #BEGINNING} for no lower bound
 * @param until inclusive
 */
public record TimeWindow(long after, long until) {
  /** Before anything that CDF can hold. */
  public static final long BEGINNING = -1;

  /** Holds nothing in practice, so listing it costs CDF little. */
  public static final TimeWindow EMPTY = new TimeWindow(0, 1);
}
