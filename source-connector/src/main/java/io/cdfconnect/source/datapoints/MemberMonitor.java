package io.cdfconnect.source.datapoints;

import io.cdfconnect.common.api.timeseries.SeriesId;
import io.cdfconnect.common.api.timeseries.SeriesUpdate.Series;
import io.cdfconnect.common.api.timeseries.SubscriptionPage;
import io.cdfconnect.common.api.timeseries.SubscriptionsApi;
import io.cdfconnect.common.api.timeseries.SubscriptionsApi.Member;
import io.cdfconnect.common.client.CancelledException;
import io.cdfconnect.common.client.CdfException;
import io.cdfconnect.common.metrics.Counter;
import io.cdfconnect.common.metrics.TaskMetrics;
import io.cdfconnect.common.text.Text;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Logs and counts the series that stop delivering to a subscription. CDF gives no notice when a
 * listed series is renamed, so the member list is also checked at an interval.
 */
final class MemberMonitor {
  private static final Logger log = LoggerFactory.getLogger(MemberMonitor.class);

  private final SubscriptionsApi api;
  private final TaskMetrics metrics;
  private final long intervalMs;
  private final boolean filtered;
  private final Set<SeriesId> left = ConcurrentHashMap.newKeySet();
  private volatile Set<SeriesId> broken = Set.of();

  MemberMonitor(SubscriptionsApi api, TaskMetrics metrics, long intervalMs, boolean filtered) {
    this.api = api;
    this.metrics = metrics;
    this.intervalMs = intervalMs;
    this.filtered = filtered;
  }

  /** Checks the members until interrupted. It takes up to 100 requests, so data does not wait. */
  void watch() {
    try {
      while (true) {
        check();
        Thread.sleep(intervalMs);
      }
    } catch (InterruptedException | CancelledException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Takes note of the series that a page says have left. */
  void note(SubscriptionPage page) {
    List<SeriesId> removed = page.removed().stream().map(Series::ref).toList();
    report("left", removed);
    left.addAll(removed);
    page.added().forEach(series -> left.remove(series.ref()));
  }

  private void check() {
    try {
      List<Member> members = api.members();
      if (filtered && members.size() >= SubscriptionsApi.MAX_MEMBERS) {
        log.warn(
            "The subscription {} is full at {} series, so others that match its filter may be left"
                + " out. Divide the filter among several subscriptions.",
            api.externalId(),
            members.size());
      }
      List<SeriesId> withoutSeries =
          members.stream().filter(member -> member.id().isEmpty()).map(Member::name).toList();
      report("were renamed or deleted, and so get no more updates in", withoutSeries);
      broken = Set.copyOf(withoutSeries);
    } catch (CancelledException e) {
      throw e;
    } catch (CdfException e) {
      log.warn("Could not check the members of {}: {}", api.externalId(), e.getMessage());
    }
  }

  private void report(String what, List<SeriesId> names) {
    List<SeriesId> fresh =
        names.stream().filter(name -> !left.contains(name) && !broken.contains(name)).toList();
    if (!fresh.isEmpty()) {
      metrics.add(Counter.LOST_MEMBERS, fresh.size());
      log.warn(
          "{} series {} the subscription {}: {}",
          fresh.size(),
          what,
          api.externalId(),
          Text.shorten(fresh.toString(), 2000));
    }
  }
}
