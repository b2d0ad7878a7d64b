package io.cdfconnect.source;

import io.cdfconnect.source.datapoints.DatapointsFeed;
import io.cdfconnect.source.polling.PollingConnector;

/** Streams the datapoints of a CDF subscription to Kafka and, if asked, its members' history. */
public final class CdfDatapointsSourceConnector extends PollingConnector {
  public CdfDatapointsSourceConnector() {
    super(new DatapointsFeed());
  }
}
