package io.cdfconnect.sink.mapping.convert;

import com.fasterxml.jackson.databind.node.LongNode;

/** Kafka's timestamp. It is a plain number, but {@code cdf.timestamp.unit} does not apply to it. */
public final class EpochMillisNode extends LongNode {
  private static final long serialVersionUID = 1L;

  public EpochMillisNode(long millis) {
    super(millis);
  }
}
