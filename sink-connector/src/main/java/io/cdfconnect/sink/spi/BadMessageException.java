package io.cdfconnect.sink.spi;

/**
 * A message that cannot be written because of its own content. The text names the field, the value
 * and the cure; the pipeline adds the topic, partition and offset.
 */
public final class BadMessageException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final boolean ofConfig;

  public BadMessageException(String reason) {
    this(reason, false);
  }

  public BadMessageException(String reason, boolean ofConfig) {
    // The fault is in the data, so a stack trace would only slow a flood of them and hide the text.
    super(reason, null, false, false);
    this.ofConfig = ofConfig;
  }

  /** Whether the config alone gave what was refused, so that the task fails instead. */
  public boolean isOfConfig() {
    return ofConfig;
  }
}
