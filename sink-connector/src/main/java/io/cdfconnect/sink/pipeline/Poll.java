package io.cdfconnect.sink.pipeline;

import java.util.Collection;
import java.util.List;
import org.apache.kafka.connect.sink.SinkRecord;

/**
 * The records of one {@code put}, and their heap as far as Connect's thread has time to find out.
 * Where a converter parses the values, that thread sets the task's rate, and sizing them all would
 * take a tenth of it. So it sizes a sample, and the mapping thread corrects the result.
 *
 * @param bytesEach the mean of the records that were sized
 * @param sampled whether some were not
 */
record Poll(List<SinkRecord> records, long bytesEach, boolean sampled, long arrivedNanos) {
  private static final int FEWEST_TO_SAMPLE = 64;

  /** A prime, so that it seldom keeps step with a producer that cycles through kinds of message. */
  private static final int SAMPLE_STEP = 17;

  /** There must be at least one record. */
  static Poll of(Collection<SinkRecord> given, long now) {
    List<SinkRecord> records = List.copyOf(given);
    Object value = records.get(0).value();
    boolean parsed = !(value instanceof byte[] || value instanceof String);
    int step = parsed && records.size() >= FEWEST_TO_SAMPLE ? SAMPLE_STEP : 1;
    long bytes = 0;
    int sized = 0;
    for (int i = 0; i < records.size(); i += step) {
      bytes += RecordHeap.of(records.get(i)).whole();
      sized++;
    }
    return new Poll(records, bytes / sized, step > 1, now);
  }

  long heapBytes() {
    return bytesEach * records.size();
  }
}
