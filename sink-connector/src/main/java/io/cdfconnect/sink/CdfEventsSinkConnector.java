package io.cdfconnect.sink;

import io.cdfconnect.sink.events.EventsSink;

/** Writes Kafka messages to CDF as events. */
public final class CdfEventsSinkConnector extends CdfSinkConnector {
  public CdfEventsSinkConnector() {
    super(new EventsSink());
  }
}
