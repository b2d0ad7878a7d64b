package io.cdfconnect.source.datapoints;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.common.api.Chunks;
import io.cdfconnect.common.api.ListApi;
import io.cdfconnect.common.api.ListedResource;
import io.cdfconnect.common.api.project.AccessApi;
import io.cdfconnect.common.api.timeseries.SeriesId;
import io.cdfconnect.common.api.timeseries.SubscriptionsApi;
import io.cdfconnect.common.api.timeseries.TimeSeriesApi;
import io.cdfconnect.common.client.CdfClient;
import io.cdfconnect.common.text.Text;
import io.cdfconnect.common.validation.Findings;
import io.cdfconnect.source.feed.SourceKeys;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Checks that the subscription exists, or that the connector will be able to create it. */
record SubscriptionValidator(DatapointsConfig config, CdfClient client, Findings findings) {

  void run() {
    findings.check(DatapointsConfig.SUBSCRIPTION, this::checkSubscription);
    config.filter().ifPresent(filter -> findings.check(SourceKeys.FILTER, () -> check(filter)));
  }

  private void checkSubscription() {
    if (new SubscriptionsApi(client, config.subscription()).find().isPresent()) {
      return;
    }
    if (!config.definesSubscription()) {
      throw SubscriptionManager.missing(config);
    }
    if (new AccessApi(client).inspect().lacks(SubscriptionsApi.WRITE)) {
      findings.add(
          DatapointsConfig.SUBSCRIPTION,
          "it does not exist, and to create it the login needs " + SubscriptionsApi.WRITE);
    }
    checkMembers();
  }

  private void checkMembers() {
    List<SeriesId> absent = new ArrayList<>();
    for (List<SeriesId> chunk : Chunks.of(config.members(), TimeSeriesApi.MAX_ITEMS)) {
      Set<SeriesId> found = new TimeSeriesApi(client).holdStrings(chunk).keySet();
      chunk.stream().filter(id -> !found.contains(id)).forEach(absent::add);
    }
    if (!absent.isEmpty()) {
      findings.add(
          absent.get(0) instanceof SeriesId.Instance
              ? DatapointsConfig.INSTANCES
              : DatapointsConfig.SERIES,
          "only existing series can be subscribed to, and CDF shows none of these: "
              + Text.shorten(absent.toString(), 500));
    }
  }

  /** A subscription takes the filters that a list of time series takes, except for search. */
  private void check(JsonNode filter) {
    if (filter.findValue("search") != null) {
      findings.add(SourceKeys.FILTER, "a subscription's filter cannot use \"search\"");
    } else {
      new ListApi(client, ListedResource.TIMESERIES, filter).probe();
    }
  }
}
