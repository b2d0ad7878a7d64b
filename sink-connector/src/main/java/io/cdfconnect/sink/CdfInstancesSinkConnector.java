package io.cdfconnect.sink;

import io.cdfconnect.sink.instances.InstancesSink;

/** Writes messages to a CDF data model as nodes and edges. */
public final class CdfInstancesSinkConnector extends CdfSinkConnector {
  public CdfInstancesSinkConnector() {
    super(new InstancesSink());
  }
}
