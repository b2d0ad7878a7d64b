package io.cdfconnect.sandbox.workload;

/**
 * An item whose newest change was stored, and then replaced by an older one from a writer that CDF
 * could not fence.
 *
 * @param evidence the calls that show this, in words
 */
public record StaleValue(int item, Cause cause, String evidence) {
  /** Why the older change came last. */
  public enum Cause {
    TIMED_OUT,
    FROZEN
  }
}
