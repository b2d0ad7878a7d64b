package io.cdfconnect.sink.mapping.jq;

/** What jq programs may spend on one Kafka message. All runs on that message share it. */
public final class JqBudget {
  public JqBudget(long messageBytes) {}
}
