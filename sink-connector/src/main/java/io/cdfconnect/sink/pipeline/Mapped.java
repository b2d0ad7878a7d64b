package io.cdfconnect.sink.pipeline;

import io.cdfconnect.sink.mapping.BadMessageException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.kafka.connect.header.ConnectHeaders;
import org.apache.kafka.connect.header.Headers;
import org.apache.kafka.connect.sink.SinkRecord;
import org.jspecify.annotations.Nullable;

/** What a target made of one message. */
final class Mapped implements Target.Writes {

  /** A write and the lane that it takes. */
  record Routed(Lane<Write> lane, Write write) {}

  private static final String WORKERS_RECORD =
      "org.apache.kafka.connect.runtime.InternalSinkRecord";
  private static final Headers NO_HEADERS = new ConnectHeaders();

  final Message message;
  final List<Routed> writes = new ArrayList<>(1);

  /** The first fault found in the message. */
  @Nullable BadMessageException fault;

  /** What a dead letter needs, and its heap. Null and 0 in a task that makes none. */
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
  static List<Mapped> by(Target target, List<Message> run, boolean keep) {
    List<Mapped> all = new ArrayList<>(run.size());
    for (Message message : run) {
      all.add(new Mapped(message));
    }
    if (keep) {
      for (Mapped mapped : all) {
        mapped.kept = withoutParsedContent(mapped.record);
      }
      for (Mapped mapped : all) {
        SinkRecord record = mapped.record;
        mapped.keptBytes =
            isWorkers(record) ? RecordHeap.ofUnparsed(record) : RecordHeap.of(record);
      }
    }
    for (Mapped mapped : all) {
      try {
        target.map(mapped.record, mapped);
      } catch (BadMessageException e) {
        mapped.reject(e);
      }
    }
    return all;
  }

  @Override
  @SuppressWarnings("unchecked") // A lane only ever gets back the writes that came with it.
  public <W extends Write> void add(Lane<W> lane, W write) {
    Limits limits = lane.limits();
    long bytes = (long) write.bytes() + write.identityBytes();
    if (bytes > limits.bytes()) {
      rejectSize(bytes, limits.bytes(), "bytes");
    } else if (write.points() > limits.points()) {
      rejectSize(write.points(), limits.points(), "data points");
    } else {
      writes.add(new Routed((Lane<Write>) lane, write));
    }
  }

  /**
   * Lets go of the key and value as the converters parsed them, which are half of what the garbage
   * collector would copy. The worker makes a dead letter from the consumer's bytes, which its own
   * kind of record and any copy of that refer to. Any other kind is kept whole.
   */
  private static SinkRecord withoutParsedContent(SinkRecord record) {
    return isWorkers(record)
        ? record.newRecord(
            record.topic(), record.kafkaPartition(), null, null, null, null, null, NO_HEADERS)
        : record;
  }

  private static boolean isWorkers(SinkRecord record) {
    return record.getClass().getName().equals(WORKERS_RECORD);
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
