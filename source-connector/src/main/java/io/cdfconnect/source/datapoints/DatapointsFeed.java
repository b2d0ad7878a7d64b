package io.cdfconnect.source.datapoints;

import io.cdfconnect.common.api.timeseries.SubscriptionsApi;
import io.cdfconnect.common.api.timeseries.TimeSeriesApi;
import io.cdfconnect.common.client.Budget;
import io.cdfconnect.common.client.Capability;
import io.cdfconnect.common.client.CdfClient;
import io.cdfconnect.common.validation.Findings;
import io.cdfconnect.source.feed.Feed;
import io.cdfconnect.source.feed.FeedContext;
import io.cdfconnect.source.feed.FeedPartition;
import io.cdfconnect.source.feed.Position;
import io.cdfconnect.source.feed.SourceKeys;
import io.cdfconnect.source.feed.Start;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.ConfigDef;

/** The feed of the datapoints source. It reads the changes in a CDF datapoint subscription. */
public final class DatapointsFeed implements Feed {

  @Override
  public String name() {
    return "datapoints";
  }

  @Override
  public Kind kind() {
    return Kind.CURSOR;
  }

  @Override
  public Budget budget() {
    return SubscriptionsApi.BUDGET;
  }

  @Override
  public void defineKeys(ConfigDef def) {
    DatapointsConfig.define(def);
  }

  @Override
  public List<Capability> capabilities(AbstractConfig config) {
    return List.of(SubscriptionsApi.READ, TimeSeriesApi.READ);
  }

  @Override
  public void checkCombinations(AbstractConfig config, Findings findings) {
    DatapointsConfig own = new DatapointsConfig(config);
    int members = own.members().size();
    if (members > 0 && own.filter().isPresent()) {
      findings.add(SourceKeys.FILTER, "a subscription has a filter or a list of series, not both");
    }
    if (members > SubscriptionsApi.MAX_MEMBERS) {
      findings.add(
          DatapointsConfig.SERIES,
          "%d series are listed, and a subscription holds at most %d; use several connectors"
              .formatted(members, SubscriptionsApi.MAX_MEMBERS));
    }
    if (own.deletesPointsOfDeletedSeries() && own.backfillFrom().isEmpty()) {
      findings.add(
          DatapointsConfig.ON_SERIES_DELETED,
          "delete needs cdf.backfill.from, because the backfill restores the points of a new series with the same name. To read no older points, set it to 0s-ago.");
    }
    if (SourceKeys.start(config) instanceof Start.Ago ago
        && ago.age().compareTo(SubscriptionsApi.RETENTION) > 0) {
      findings.add(
          SourceKeys.START,
          "a subscription keeps changes for 7 days; for older points set "
              + DatapointsConfig.BACKFILL_FROM);
    }
  }

  @Override
  public void checkLive(AbstractConfig config, CdfClient client, Findings findings) {
    new SubscriptionValidator(new DatapointsConfig(config), client, findings).run();
  }

  @Override
  public List<String> topicParts(AbstractConfig config) {
    return List.of(new DatapointsConfig(config).subscription());
  }

  /** Only CDF knows an existing subscription's partitions, so some tasks may find none. */
  @Override
  public int maxTasks(AbstractConfig config) {
    return new DatapointsConfig(config).backfillFrom().isPresent()
        ? 1
        : SubscriptionsApi.MAX_PARTITIONS;
  }

  @Override
  public List<? extends FeedPartition> partitions(FeedContext context) {
    DatapointsConfig config = new DatapointsConfig(context.config());
    SubscriptionManager subscription = new SubscriptionManager(config, context);
    if (context.runtime().slot().index() == 0) {
      context.executor().execute(subscription.members()::watch);
    }
    List<Integer> all = IntStream.range(0, subscription.partitions()).boxed().toList();
    // History has to be put in order with the live changes to its series, and CDF does not tell
    // which partition a series is in. So a backfill reads all partitions as one.
    List<List<Integer>> groups =
        config.backfillFrom().isPresent()
            ? List.of(all)
            : context.share(all).stream().map(List::of).toList();
    return groups.stream()
        .map(
            group -> new SubscriptionPartition(subscription, group, groups.size(), config, context))
        .toList();
  }

  @Override
  public void checkPosition(Position position) {
    SubscriptionCursors.check(position);
    BackfillProgress.check(position);
  }
}
