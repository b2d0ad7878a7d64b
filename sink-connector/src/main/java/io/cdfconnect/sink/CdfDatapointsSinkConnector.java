package io.cdfconnect.sink;

import io.cdfconnect.sink.datapoints.DatapointsSink;

/** Writes readings from Kafka to CDF time series. */
public final class CdfDatapointsSinkConnector extends CdfSinkConnector {
  public CdfDatapointsSinkConnector() {
    super(new DatapointsSink());
  }
}
