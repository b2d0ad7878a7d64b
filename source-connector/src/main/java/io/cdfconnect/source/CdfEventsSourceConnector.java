package io.cdfconnect.source;

import io.cdfconnect.source.events.EventsFeed;
import io.cdfconnect.source.polling.PollingConnector;

/** Reads CDF's events into Kafka. */
public final class CdfEventsSourceConnector extends PollingConnector {
  public CdfEventsSourceConnector() {
    super(new EventsFeed());
  }
}
