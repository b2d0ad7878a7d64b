package io.cdfconnect.sink.pipeline;

import org.apache.kafka.connect.header.ConnectHeaders;
import org.apache.kafka.connect.header.Headers;
import org.apache.kafka.connect.sink.SinkRecord;

/**
 * What is kept of a mapped record for its dead letter.
 *
 * <p>The key and value as the converters parsed them are half of what the garbage collector would
 * copy. The worker makes a dead letter from the consumer's bytes, which its own kind of record and
 * any copy of that refer to, so they are let go. Any other kind is kept whole.
 */
final class Remains {
  private static final String WORKERS_RECORD =
      "org.apache.kafka.connect.runtime.InternalSinkRecord";
  private static final Headers NO_HEADERS = new ConnectHeaders();

  private Remains() {}

  static SinkRecord of(SinkRecord record) {
    return isWorkers(record)
        ? record.newRecord(
            record.topic(), record.kafkaPartition(), null, null, null, null, null, NO_HEADERS)
        : record;
  }

  /** How much of the record's heap its remains keep alive. */
  static long heapBytes(SinkRecord record) {
    RecordHeap heap = RecordHeap.of(record);
    return isWorkers(record) ? heap.unparsed() : heap.whole();
  }

  private static boolean isWorkers(SinkRecord record) {
    return record.getClass().getName().equals(WORKERS_RECORD);
  }
}
