package io.cdfconnect.sink.pipeline;

import io.cdfconnect.sink.spi.BadMessageException;
import io.cdfconnect.sink.spi.BatchLimits;
import io.cdfconnect.sink.spi.BatchWriter;
import io.cdfconnect.sink.spi.RecordMapper;
import io.cdfconnect.sink.spi.Write;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.kafka.connect.sink.SinkRecord;
import org.jspecify.annotations.Nullable;

/** What a target made of one message. */
final class Mapped implements RecordMapper.Writes {

  /** A write and the lane that it takes. */
  record Routed(BatchWriter<Write> lane, Write write) {}

  final Message message;
  final List<Routed> writes = new ArrayList<>(1);

  /** The first fault found in the message. */
  @Nullable BadMessageException fault;

  /** The record's {@link Remains}, and their heap. Null and 0 in a task without dead letters. */
  @Nullable SinkRecord kept;

  long keptBytes;

  private final SinkRecord record;

  private Mapped(Message message) {
    this.message = message;
    this.record = Objects.requireNonNull(message.record);
  }

  /**
   * Runs the target, which may block.
   *
   * <p>The records were made on another core, and waiting for their memory takes longer than
   * mapping them. In a short loop the CPU waits for several at once, so each step has its own.
   *
   * @param keep whether a record can be needed again, for a dead letter
   */
  static List<Mapped> by(RecordMapper target, List<Message> run, boolean keep) {
    List<Mapped> all = new ArrayList<>(run.size());
    for (Message message : run) {
      all.add(new Mapped(message));
    }
    if (keep) {
      for (Mapped mapped : all) {
        mapped.kept = Remains.of(mapped.record);
      }
      for (Mapped mapped : all) {
        mapped.keptBytes = Remains.heapBytes(mapped.record);
      }
    }
    for (Mapped mapped : all) {
      mapped.runOn(target);
    }
    return all;
  }

  private void runOn(RecordMapper target) {
    try {
      target.map(record, this);
    } catch (BadMessageException e) {
      reject(e);
    }
  }

  @Override
  @SuppressWarnings("unchecked") // A lane only ever gets back the writes that came with it.
  public <W extends Write> void add(BatchWriter<W> lane, W write) {
    BatchLimits limits = lane.limits();
    long bytes = (long) write.bytes() + write.identityBytes();
    if (bytes > limits.bytes()) {
      rejectSize(bytes, limits.bytes(), "bytes");
    } else if (write.points() > limits.points()) {
      rejectSize(write.points(), limits.points(), "data points");
    } else {
      writes.add(new Routed((BatchWriter<Write>) lane, write));
    }
  }

  private void rejectSize(long size, long limit, String unit) {
    reject(
        new BadMessageException(
            "An item of %s %s is too big: one request to CDF has room for %s"
                .formatted(size, unit, limit)));
  }

  private void reject(BadMessageException reason) {
    if (fault == null) {
      fault = reason;
    }
  }
}
