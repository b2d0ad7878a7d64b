package io.cdfconnect.source;

import io.cdfconnect.source.polling.PollingConnector;
import io.cdfconnect.source.raw.RawFeed;

/** Reads the rows of CDF RAW tables into Kafka. */
public final class CdfRawSourceConnector extends PollingConnector {
  public CdfRawSourceConnector() {
    super(new RawFeed());
  }
}
