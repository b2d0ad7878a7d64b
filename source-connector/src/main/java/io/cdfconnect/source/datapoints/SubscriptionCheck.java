package io.cdfconnect.source.datapoints;

import io.cdfconnect.common.api.AccessApi;
import io.cdfconnect.common.api.SubscriptionsApi;
import io.cdfconnect.common.client.CdfClient;
import io.cdfconnect.common.validation.Findings;

/** Checks that the subscription exists, or that the connector will be able to create it. */
record SubscriptionCheck(DatapointsConfig config, CdfClient client, Findings findings) {

  void run() {
    findings.check(DatapointsConfig.SUBSCRIPTION, this::check);
  }

  private void check() {
    if (new SubscriptionsApi(client, config.subscription()).find().isPresent()) {
      return;
    }
    if (!config.definesSubscription()) {
      throw OpenSubscription.missing(config);
    }
    if (new AccessApi(client).inspect().lacks(SubscriptionsApi.WRITE)) {
      findings.add(
          DatapointsConfig.SUBSCRIPTION,
          "it does not exist, and to create it the login needs " + SubscriptionsApi.WRITE);
    }
  }
}
