package io.cdfconnect.sandbox.workload;

/**
 * Where one kind of data ended up.
 *
 * @param items how many should be left after the changes
 * @param returned the messages from the source, repeats included
 * @param inKafka what a consumer of the source's topic would be left with
 */
public record Tally(
    String kind, long changes, int items, long returned, Faults inCdf, Faults inKafka) {

  /** Counts of items that are missing, not at their newest version, or there although deleted. */
  public record Faults(long lost, long stale, long surplus) {
    boolean none() {
      return lost == 0 && stale == 0 && surplus == 0;
    }
  }

  public boolean isRight() {
    return inCdf.none() && inKafka.none();
  }
}
