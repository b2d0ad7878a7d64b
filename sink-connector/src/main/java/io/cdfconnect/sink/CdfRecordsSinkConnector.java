package io.cdfconnect.sink;

import io.cdfconnect.sink.records.RecordsSink;

/** Writes messages to a CDF stream as records. */
public final class CdfRecordsSinkConnector extends CdfSinkConnector {
  public CdfRecordsSinkConnector() {
    super(new RecordsSink());
  }
}
