package io.cdfconnect.source.datapoints;

import io.cdfconnect.common.api.SeriesUpdate.Series;
import io.cdfconnect.common.api.SubscriptionPage;
import io.cdfconnect.common.api.SubscriptionsApi;
import io.cdfconnect.common.client.CancelledException;
import io.cdfconnect.common.client.CdfException;
import io.cdfconnect.common.metrics.Counter;
import io.cdfconnect.common.metrics.TaskMetrics;
import io.cdfconnect.common.text.Text;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Tells of series that stop delivering. A rename ends a member's updates without a sign. */
final class MemberWatch {
  private static final Logger log = LoggerFactory.getLogger(MemberWatch.class);

  private final SubscriptionsApi api;
  private final TaskMetrics metrics;
  private final long intervalMs;
  private final Set<String> reported = ConcurrentHashMap.newKeySet();

  MemberWatch(SubscriptionsApi api, TaskMetrics metrics, long intervalMs) {
    this.api = api;
    this.metrics = metrics;
    this.intervalMs = intervalMs;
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
    if (page.added().isEmpty() && page.removed().isEmpty()) {
      return;
    }
    List<String> added = page.added().stream().map(Series::name).toList();
    added.forEach(reported::remove);
    report("left", page.removed().stream().map(Series::name).toList());
  }

  private void check() {
    try {
      report(
          "were renamed or deleted, and so get no more updates in",
          api.members().stream()
              .filter(member -> member.id().isEmpty())
              .map(member -> member.name().toString())
              .toList());
    } catch (CancelledException e) {
      throw e;
    } catch (CdfException e) {
      log.warn("Could not check the members of {}: {}", api.externalId(), e.getMessage());
    }
  }

  private void report(String what, Collection<String> names) {
    List<String> fresh = names.stream().filter(reported::add).toList();
    if (!fresh.isEmpty()) {
      metrics.add(Counter.LOST_MEMBERS, fresh.size());
      log.warn(
          "{} series {} the subscription {}: {}",
          fresh.size(),
          what,
          api.externalId(),
          Text.shorten(fresh.stream().collect(Collectors.joining(", ")), 2000));
    }
  }
}
