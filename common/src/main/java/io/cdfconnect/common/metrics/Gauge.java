package io.cdfconnect.common.metrics;

/** What a task shows of its present state. Named in JMX as a {@link Counter} is. */
public enum Gauge {
  BUFFER_BYTES("Bytes held in the task's buffer"),
  BUFFER_CAPACITY_BYTES("Bytes at which the task stops taking in more"),
  REQUEST_LATENCY_MS("Time a request to CDF takes, as a moving average"),
  SECONDS_SINCE_LAST_SUCCESS("Since CDF last accepted a request, or since the task started"),
  SOURCE_LAG_SECONDS("How far the slowest partition of a source is behind CDF");

  private final String description;

  Gauge(String description) {
    this.description = description;
  }

  String description() {
    return description;
  }
}
