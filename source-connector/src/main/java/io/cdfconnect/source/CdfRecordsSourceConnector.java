package io.cdfconnect.source;

import io.cdfconnect.source.polling.PollingConnector;
import io.cdfconnect.source.records.RecordsFeed;

/** Reads the changes to the records of a CDF stream. */
public final class CdfRecordsSourceConnector extends PollingConnector {
  public CdfRecordsSourceConnector() {
    super(new RecordsFeed());
  }
}
