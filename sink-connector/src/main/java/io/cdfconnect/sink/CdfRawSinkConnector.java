package io.cdfconnect.sink;

import io.cdfconnect.sink.raw.RawSink;

/** Writes Kafka messages to CDF RAW as rows. */
public final class CdfRawSinkConnector extends CdfSinkConnector {
  public CdfRawSinkConnector() {
    super(new RawSink());
  }
}
