package io.cdfconnect.sandbox.campaign;

import io.cdfconnect.sandbox.workload.Demands;

/**
 * What a campaign is to do.
 *
 * @param seed fixes the changes and the order of the faults, but not how they interleave
 * @param rounds the least number of rounds
 * @param changes the least number of changes to send through the sinks; further episodes follow the
 *     rounds until that many are sent
 */
public record Plan(long seed, int rounds, int changes) {
  /** About as many ticks of traffic as a round lasts on a quiet machine. */
  private static final int TICKS_PER_ROUND = 300;

  /** A backfill needs about five requests for this, and so lasts an episode or two. */
  private static final int HISTORY_PER_ROUND = 300_000;

  Demands demands() {
    return new Demands(
        true, true, Math.min(rounds, 3) * HISTORY_PER_ROUND, changes / (rounds * TICKS_PER_ROUND));
  }
}
