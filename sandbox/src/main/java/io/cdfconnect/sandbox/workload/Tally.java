package io.cdfconnect.sandbox.workload;

import io.cdfconnect.sandbox.client.DeadLetter;
import java.util.List;
import java.util.OptionalLong;

/**
 * Where one kind of data ended up.
 *
 * @param items how many should be left after the changes
 * @param returned the changes that the source returned, repeats included
 * @param inCdf what is wrong in CDF, apart from the traced items
 * @param untraced the first few of those items, each with the writes that landed on it
 * @param traced the stale items that fall under the documented limit
 * @param inKafka what is wrong for a consumer that applies the source's topic in order
 * @param duplicates the changes that came back more often than they landed in CDF; empty unless the
 *     source promises exactly-once delivery
 */
public record Tally(
    String kind,
    long changes,
    int items,
    long returned,
    Messages messages,
    Faults inCdf,
    List<String> untraced,
    List<StaleValue> traced,
    Faults inKafka,
    OptionalLong duplicates) {

  /** Counts of items that are missing, not at their newest version, or there although deleted. */
  public record Faults(long lost, long stale, long surplus) {
    public long total() {
      return lost + stale + surplus;
    }
  }

  /**
   * The messages that were sent to the sink, and their dead letters.
   *
   * @param good those that carried the changes
   * @param unreported the bad ones that have no dead letter
   * @param wronglyReported the dead letters that are not one of the bad messages
   */
  public record Messages(long good, long bad, long unreported, List<DeadLetter> wronglyReported) {}

  public boolean isRight() {
    return inCdf.total() == 0
        && inKafka.total() == 0
        && duplicates.orElse(0) == 0
        && messages.unreported() == 0
        && messages.wronglyReported().isEmpty();
  }
}
