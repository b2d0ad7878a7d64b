package io.cdfconnect.sink.pipeline;

import org.apache.kafka.connect.sink.SinkRecord;
import org.jspecify.annotations.Nullable;

/**
 * All that a small parsed value says, copied into one object on Connect's thread.
 *
 * <p>A converter scatters a value over a dozen cache lines. The core that wrote them reads them at
 * once, but the mapping thread's core takes longer to fetch them than to map the message.
 */
public interface Gist {

  /** About how many bytes the value has in Kafka. */
  int valueBytes();

  /** Runs on Connect's thread, so it must be quick, and must neither block nor throw. */
  @FunctionalInterface
  interface Reader {
    Reader NONE = record -> null;

    /** Null for a record that has to be read in full. */
    @Nullable Gist read(SinkRecord record);
  }
}
