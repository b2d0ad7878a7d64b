package io.cdfconnect.source.feed;

/**
 * A fetch throws this when it cannot go on from its position. The task then does what {@code
 * cdf.on.gap} says.
 */
public final class GapException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final GapCause gap;

  /**
   * Names the gap.
   *
   * @param reason a clause for the operator, such as {@code CDF refused the cursor: ...}
   */
  public GapException(GapCause gap, String reason) {
    super(reason);
    this.gap = gap;
  }

  public GapCause gap() {
    return gap;
  }
}
