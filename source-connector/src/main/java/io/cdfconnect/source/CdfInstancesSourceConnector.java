package io.cdfconnect.source;

import io.cdfconnect.source.instances.InstancesFeed;
import io.cdfconnect.source.polling.PollingConnector;

/** Reads the changes to the nodes or edges of CDF views. */
public final class CdfInstancesSourceConnector extends PollingConnector {
  public CdfInstancesSourceConnector() {
    super(new InstancesFeed());
  }
}
