package io.cdfconnect.cli.probe;

import io.cdfconnect.cli.terminal.WrongCallException;
import java.util.List;

/** A probe for each assumption, in the order of docs/assumptions.md. */
public final class Probes {
  private static final String SERIES = "a time series";
  private static final String SUBSCRIPTION = "a time series with a few points, and a subscription";
  private static final String NODE = "a space with a node";
  private static final String MODEL = "a space with a container, a view and up to 12 nodes";
  private static final String EVENTS = "up to 12 events";
  private static final String NEEDS_STREAM =
      "It takes a write to a stream, and a probe neither creates a stream nor writes to yours.";

  static final List<Probe> ALL =
      List.of(
          new Probe("clock-monotonic", EVENTS, EventProbes::clockMonotonic),
          Probe.notTestable("quota-wording", "It takes a full quota."),
          new Probe("inspect-complete", "", ProjectProbes::inspectComplete),
          new Probe("space-wording", "", ProjectProbes::spaceWording),
          Probe.notTestable(
              "undocumented-budgets",
              "It takes all of the request budgets that others in the project share."),
          new Probe(
              "string-request-size",
              SERIES + " with 10 MB of text",
              SeriesProbes::stringRequestSize),
          new Probe("node-series-acl", NODE + " and its time series", SeriesProbes::nodeSeriesAcl),
          new Probe(
              "node-series-appears",
              NODE + " and its time series",
              SeriesProbes::nodeSeriesAppears),
          new Probe("node-insert-only", NODE, SeriesProbes::nodeInsertOnly),
          new Probe("units-lookup", "", ProjectProbes::unitsLookup),
          new Probe("subscription-delete-order", SUBSCRIPTION, SubscriptionProbes::deleteOrder),
          new Probe("subscription-delete-end", SUBSCRIPTION, SubscriptionProbes::deleteEnd),
          new Probe("subscription-caught-up", SUBSCRIPTION, SubscriptionProbes::caughtUp),
          Probe.notTestable("history-lag", "It shows only under a sustained heavy load."),
          new Probe("subscription-created-time", SUBSCRIPTION, SubscriptionProbes::createdTime),
          new Probe("subscription-series-removed", SUBSCRIPTION, SubscriptionProbes::seriesRemoved),
          Probe.notTestable(
              "subscription-first-read", "It takes a subscription that is 7 days old."),
          new Probe(
              "read-only-properties",
              "a space with an asset, a piece of equipment, an activity, a file and a time series",
              InstanceProbes::readOnlyProperties),
          new Probe("instance-conflict-passes", MODEL, InstanceProbes::conflictPasses),
          new Probe("instance-deleted-filter", MODEL, InstanceProbes::deletedFilter),
          new Probe("backfill-deleted-filter", MODEL, InstanceProbes::backfillDeletedFilter),
          new Probe("sync-order", MODEL, InstanceProbes::syncOrder),
          new Probe("sync-short-page", MODEL, InstanceProbes::syncShortPage),
          Probe.notTestable("sync-reply-size", "It takes more data than a probe may write."),
          Probe.notTestable("record-partial", "CDF cannot be made to fail a part of a write."),
          Probe.notTestable("record-null", NEEDS_STREAM),
          Probe.notTestable("record-empty-list", NEEDS_STREAM),
          Probe.notTestable("record-deleted-filter", NEEDS_STREAM),
          new Probe("record-sync-start", "", ProjectProbes::recordSyncStart),
          new Probe("cursor-wording", SUBSCRIPTION, SubscriptionProbes::cursorWording),
          new Probe("list-cursor", EVENTS, EventProbes::listCursor),
          new Probe("list-partition-sort", EVENTS, EventProbes::listPartitionSort),
          new Probe("event-write-atomic", EVENTS, EventProbes::writeAtomic),
          new Probe("event-missing-assets", EVENTS, EventProbes::missingAssets),
          new Probe("raw-missing-table", "an empty RAW database", ProjectProbes::rawMissingTable));

  private Probes() {}

  /** The probes of these assumptions, or all if none is named. */
  public static List<Probe> named(List<String> assumptions) {
    List<String> known = ALL.stream().map(probe -> probe.assumption).toList();
    for (String name : assumptions) {
      if (!known.contains(name)) {
        throw new WrongCallException(
            "There is no assumption %s. There are: %s.".formatted(name, String.join(", ", known)));
      }
    }
    return ALL.stream()
        .filter(probe -> assumptions.isEmpty() || assumptions.contains(probe.assumption))
        .toList();
  }
}
