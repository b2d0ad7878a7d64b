package io.cdfconnect.source.polling;

import java.time.Duration;

/**
 * Decides whether a partition is working through a backlog, which the task then logs. A page that
 * is not caught up does not prove that: even an idle list feed returns one for each sweep.
 */
final class CatchUpDetector {
  private static final Duration NOTABLE_LAG = Duration.ofSeconds(10);

  private boolean wasCaughtUp = true;

  /**
   * Takes note of one page.
   *
   * @param loading whether the partition has a first load under way, as a backfill is while the
   *     live changes are caught up
   */
  boolean isBehind(boolean caughtUp, boolean loading, Duration lag) {
    boolean behind = caughtUp ? loading : !wasCaughtUp && lag.compareTo(NOTABLE_LAG) >= 0;
    wasCaughtUp = caughtUp;
    return behind;
  }
}
