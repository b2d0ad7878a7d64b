package io.cdfconnect.source.datapoints;

import io.cdfconnect.common.api.timeseries.SeriesId;
import io.cdfconnect.common.api.timeseries.SubscriptionsApi;
import io.cdfconnect.common.api.timeseries.SubscriptionsApi.Member;
import io.cdfconnect.common.api.timeseries.SubscriptionsApi.Subscription;
import io.cdfconnect.common.client.FatalException;
import io.cdfconnect.common.client.RefusedException;
import io.cdfconnect.common.text.Text;
import io.cdfconnect.source.feed.FeedContext;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Finds or creates the subscription that a task reads. If this connector created it, its filter or
 * member list is kept equal to the config.
 */
final class SubscriptionManager {
  private static final Logger log = LoggerFactory.getLogger(SubscriptionManager.class);
  private static final long RECHECK_MS = TimeUnit.MINUTES.toMillis(1);

  private final DatapointsConfig config;
  private final SubscriptionsApi api;
  private final MemberMonitor members;
  private final int partitions;
  private Subscription known;
  private long knownAt;

  /** Marks a subscription as this connector's own, the only kind that it ever changes. */
  private final String signature;

  /** Finds or creates it. */
  SubscriptionManager(DatapointsConfig config, FeedContext context) {
    this.config = config;
    api = new SubscriptionsApi(context.client(), config.subscription());
    signature =
        "Managed by the Kafka connector " + Text.shorten(context.runtime().connectorName(), 900);
    known = api.find().orElseGet(this::create);
    knownAt = api.client().now();
    partitions = known.partitions();
    members =
        new MemberMonitor(
            api, context.metrics(), config.memberCheckMs(), known.filter().isPresent());
  }

  static FatalException missing(DatapointsConfig config) {
    return new FatalException(
        "The subscription %s does not exist. Check cdf.subscription, or have it created by setting cdf.filter, cdf.time.series or cdf.time.series.instances."
            .formatted(Text.quote(config.subscription())));
  }

  SubscriptionsApi api() {
    return api;
  }

  MemberMonitor members() {
    return members;
  }

  int partitions() {
    return partitions;
  }

  /**
   * Returns the creation time, looked up at most a minute ago. It reveals a re-created
   * subscription, for which CDF may accept the old cursors.
   */
  synchronized long createdTime() {
    if (api.client().now() - knownAt >= RECHECK_MS) {
      recheck();
    }
    return known.createdTime();
  }

  /** Fails the task if the subscription has gone, or no longer has the same partitions. */
  synchronized void recheck() {
    String name = Text.quote(config.subscription());
    known =
        api.find()
            .orElseThrow(
                () ->
                    new FatalException(
                        "The subscription %s has been deleted from CDF. Once it is created again, by hand or by restarting a connector that describes it, cdf.on.gap decides about the time between."
                            .formatted(name)));
    knownAt = api.client().now();
    if (known.partitions() != partitions) {
      throw new FatalException(
          "The subscription %s was created anew with %d partitions instead of %d. Restart the connector's tasks."
              .formatted(name, known.partitions(), partitions));
    }
  }

  /**
   * Brings the connector's own subscription in line with the config. That also completes one whose
   * members were only partly added when a worker died.
   */
  void reconcile() {
    if (!config.definesSubscription()) {
      return;
    }
    Subscription found = snapshot();
    if (!found.description().equals(signature)) {
      log.warn(
          "This connector did not create the subscription {}, so it is read as it is: cdf.filter"
              + " and the lists of series do not apply.",
          config.subscription());
    } else if (found.filter().isPresent() != config.filter().isPresent()) {
      throw new FatalException(
          "CDF cannot switch the subscription %s between a filter and a list of series. Name a new one in cdf.subscription."
              .formatted(Text.quote(config.subscription())));
    } else if (config.filter().isEmpty()) {
      reconcileMembers();
    } else if (!found.filter().equals(config.filter())) {
      api.setFilter(config.filter().get());
    }
  }

  private synchronized Subscription snapshot() {
    return known;
  }

  private void reconcileMembers() {
    Set<SeriesId> missing = new LinkedHashSet<>(config.members());
    Set<SeriesId> wanted = Set.copyOf(missing);
    List<Member> present = api.members();
    // A series can have both an external id and an instance id, and the config may give either.
    present.forEach(member -> member.names().forEach(missing::remove));
    List<SeriesId> surplus =
        present.stream()
            .filter(member -> member.names().stream().noneMatch(wanted::contains))
            .map(Member::name)
            .toList();
    // A full subscription has to make room first; any other must never be left empty.
    boolean full = present.size() + missing.size() > SubscriptionsApi.MAX_MEMBERS;
    try {
      api.remove(full ? surplus : List.of());
      api.add(List.copyOf(missing));
      api.remove(full ? List.of() : surplus);
    } catch (RefusedException e) {
      throw refused("update", e);
    }
  }

  private Subscription create() {
    if (!config.definesSubscription()) {
      throw missing(config);
    }
    try {
      api.create(signature, config.partitions(), config.filter(), config.members());
      log.info("Created the subscription {}", config.subscription());
    } catch (RefusedException e) {
      // Another task may have come first, or an earlier try whose reply was lost.
      return api.find().orElseThrow(() -> refused("create", e));
    }
    return api.find().orElseThrow(() -> missing(config));
  }

  private FatalException refused(String action, RefusedException e) {
    String absent = e.error().details().path("missing").toString();
    return new FatalException(
        "CDF would not %s the subscription %s: %s %s. Check cdf.filter, or that every listed series exists and is in fewer than 10 other subscriptions."
            .formatted(
                action, Text.quote(config.subscription()), e.error(), Text.shorten(absent, 500)));
  }
}
