package io.cdfconnect.source;

import io.cdfconnect.source.catalog.CatalogFeed;
import io.cdfconnect.source.polling.PollingConnector;

/** Reads CDF's assets, and the metadata of time series, files and sequences, into Kafka. */
public final class CdfCatalogSourceConnector extends PollingConnector {
  public CdfCatalogSourceConnector() {
    super(new CatalogFeed());
  }
}
