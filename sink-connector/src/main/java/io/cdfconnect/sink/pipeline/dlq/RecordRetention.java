package io.cdfconnect.sink.pipeline.dlq;

import io.cdfconnect.sink.pipeline.offsets.TrackedRecord;
import org.apache.kafka.connect.sink.SinkRecord;

/**
 * Decides what is kept of a mapped message in case it becomes a dead letter.
 *
 * <p>The worker writes the consumer's original bytes to the dead-letter topic when it is handed
 * back its own record. It serialises a record that the task has built, which can give other bytes.
 * Connect's API does not promise that a copy from {@code newRecord} counts as the worker's own, so
 * the record is kept as it came.
 *
 * @param hasReporter whether the task has anywhere to report a bad message
 */
public record RecordRetention(boolean hasReporter) {
  /** Lets go of whatever a dead letter of this message would not need. */
  public void afterMapping(TrackedRecord message) {
    if (!hasReporter) {
      message.keep(null, 0);
    }
  }

  /** The record to hand to Connect's reporter. */
  SinkRecord toReport(TrackedRecord message) {
    return message.content();
  }
}
