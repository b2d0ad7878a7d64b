package io.cdfconnect.sandbox.workload;

/**
 * What a workload asks of the connectors beyond a plain round trip.
 *
 * @param badMessages whether CDF refuses what it must of the bad messages that a tick can send
 * @param exactlyOnce whether the cursor feeds require exactly-once delivery of their workers
 * @param history the changes that a backfill finds in CDF; with 0 there is no backfill
 * @param extraPoints the datapoints that a tick adds in messages of many points
 */
public record Demands(boolean badMessages, boolean exactlyOnce, int history, int extraPoints) {
  static final Demands NONE = new Demands(false, false, 0, 0);
}
