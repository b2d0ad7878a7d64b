package io.cdfconnect.sink.pipeline;

import java.util.Collection;
import java.util.List;
import org.apache.kafka.connect.sink.SinkRecord;

/**
 * The records of one {@code put}, and their heap as far as Connect's thread has time to find out.
 * Sizing each of many small records would take a tenth of that thread, which sets a task's rate, so
 * it sizes a sample and the mapping thread corrects the result.
 *
 * @param bytesEach the mean of the records that were sized
 * @param sampled whether some were not
 */
record Poll(List<SinkRecord> records, long bytesEach, boolean sampled) {
  private static final int FEWEST_TO_SAMPLE = 64;

  /** A prime, so that it does not keep step with a producer that cycles through its topics. */
  private static final int SAMPLE_STEP = 17;

  /** There must be at least one record. */
  static Poll of(Collection<SinkRecord> given) {
    List<SinkRecord> records = List.copyOf(given);
    int step = records.size() < FEWEST_TO_SAMPLE ? 1 : SAMPLE_STEP;
    long bytes = 0;
    int sized = 0;
    for (int i = 0; i < records.size(); i += step) {
      bytes += RecordHeap.of(records.get(i));
      sized++;
    }
    return new Poll(records, bytes / sized, step > 1);
  }

  long heapBytes() {
    return bytesEach * records.size();
  }
}
