package io.cdfconnect.emulator.control;

import java.time.Duration;

/** How slow and how awkward a project is. A change applies to later calls and writes. */
public final class Behaviour {
  private volatile Duration latency = Duration.ZERO;
  private volatile Duration listLag = Duration.ZERO;
  private volatile Duration membershipLag = Duration.ZERO;
  private volatile Duration syncerLag = Duration.ofMillis(200);
  private volatile boolean shortPages = true;
  private volatile boolean onePhaseTimesOut;
  private volatile boolean sortWithPartition = true;
  private volatile int recordsReplyBytes = 10_000_000;
  private volatile boolean keepWrites = true;
  private volatile int missingListed = 100;
  private volatile int softDeleteLimit = 10_000_000;

  /** Adds this much time to every call. */
  public Behaviour latency(Duration latency) {
    this.latency = latency;
    return this;
  }

  public Duration latency() {
    return latency;
  }

  /** Hides later writes from lists and aggregates this long, on the project's clock. Not RAW. */
  public Behaviour listLag(Duration lag) {
    listLag = lag;
    return this;
  }

  public Duration listLag() {
    return listLag;
  }

  /** Keeps a new or changed series out of filter subscriptions this long. */
  public Behaviour membershipLag(Duration lag) {
    membershipLag = lag;
    return this;
  }

  public Duration membershipLag() {
    return membershipLag;
  }

  /** Sets the time from a client's write of a CogniteTimeSeries node until its series exists. */
  public Behaviour syncerLag(Duration lag) {
    syncerLag = lag;
    return this;
  }

  public Duration syncerLag() {
    return syncerLag;
  }

  /** Sets whether one page in four is shorter than asked for although more follows. */
  public Behaviour shortPages(boolean on) {
    shortPages = on;
    return this;
  }

  public boolean shortPages() {
    return shortPages;
  }

  /** When on, a one-phase sync with no cursor and no filter on the space answers 408. */
  public Behaviour onePhaseTimesOut(boolean on) {
    onePhaseTimesOut = on;
    return this;
  }

  public boolean onePhaseTimesOut() {
    return onePhaseTimesOut;
  }

  /** When off, a list that has both a sort and a partition answers 400. */
  public Behaviour sortWithPartition(boolean on) {
    sortWithPartition = on;
    return this;
  }

  public boolean sortWithPartition() {
    return sortWithPartition;
  }

  /** Sets the size above which the reply to a records sync becomes a 400. */
  public Behaviour recordsReplyBytes(int most) {
    recordsReplyBytes = most;
    return this;
  }

  public int recordsReplyBytes() {
    return recordsReplyBytes;
  }

  /** When off, datapoints, records, instances, events and rows are checked, counted and dropped. */
  public Behaviour keepWrites(boolean on) {
    keepWrites = on;
    return this;
  }

  public boolean keepWrites() {
    return keepWrites;
  }

  /** Caps {@code missing} when datapoints name unknown series: CDF may not list them all. */
  public Behaviour missingListed(int most) {
    missingListed = most;
    return this;
  }

  public int missingListed() {
    return missingListed;
  }

  /** Sets how many instances may have been deleted in the last three days. */
  public Behaviour softDeleteLimit(int most) {
    softDeleteLimit = most;
    return this;
  }

  public int softDeleteLimit() {
    return softDeleteLimit;
  }
}
