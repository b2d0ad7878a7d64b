package io.cdfconnect.common.metrics;

/** What a task counts from its start. The JMX name is the constant in lower case, with dashes. */
public enum Counter {
  ITEMS("Items that CDF stored (sinks) or that were handed to Connect (sources)"),
  BYTES_SENT("Bytes of request bodies, before compression"),
  BYTES_RECEIVED("Bytes of reply bodies, after decompression"),
  REQUESTS("Requests to CDF, retries included"),
  RETRIES("Transient faults that were followed by another try"),
  THROTTLES("Requests that CDF answered with 429"),
  DEAD_LETTERS("Messages reported as bad"),
  SKIPS("Items left out because the config says so, such as ignored deletes"),
  UNKNOWN_FIELDS("Fields that matched no property and were left out"),
  TIMESTAMP_COLLISIONS(
      "Points that overwrote another of their message, or one that was finer than a millisecond"),
  SEQUENCE_GAPS("Sparkplug messages whose seq did not follow that of their edge node's last one"),
  DROPPED_RECORDS("Source records that Connect dropped: refused by Kafka, or by a transform"),
  GAPS("Gaps in a source's feed that cdf.on.gap let pass"),
  LOST_MEMBERS("Series that left a subscription, by removal, rename or deletion");

  private final String description;

  Counter(String description) {
    this.description = description;
  }

  String description() {
    return description;
  }
}
