package io.cdfconnect.sink.pipeline.intake;

import io.cdfconnect.sink.pipeline.batching.PendingWrite;
import io.cdfconnect.sink.pipeline.offsets.TrackedRecord;
import io.cdfconnect.sink.spi.BadMessageException;
import io.cdfconnect.sink.spi.BatchWriter;
import io.cdfconnect.sink.spi.RecordMapper;
import io.cdfconnect.sink.spi.Write;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Successive messages that are mapped outside the task's lock, and what comes of them. */
public final class MappingChunk implements RecordMapper.Writes {
  private final List<TrackedRecord> messages;
  private final List<PendingWrite> writes;
  private final Map<TrackedRecord, BadMessageException> faults = new LinkedHashMap<>();
  private final long firstSequence;
  private TrackedRecord current;
  private boolean currentHasWrite;

  MappingChunk(List<TrackedRecord> messages, long firstSequence) {
    this.messages = messages;
    this.writes = new ArrayList<>(messages.size());
    this.firstSequence = firstSequence;
    this.current = messages.get(0);
  }

  /** Runs the mapper on each message, which may block. */
  public void mapWith(RecordMapper mapper) {
    for (TrackedRecord message : messages) {
      current = message;
      currentHasWrite = false;
      try {
        mapper.map(message.content(), this);
      } catch (BadMessageException e) {
        faults.putIfAbsent(message, e);
      }
    }
  }

  @Override
  @SuppressWarnings("unchecked") // A writer only ever gets back the writes that came with it.
  public <W extends Write> void add(BatchWriter<W> writer, W write) {
    BadMessageException misfit = writer.limits().misfit(write);
    if (misfit != null) {
      faults.putIfAbsent(current, misfit);
    } else {
      long sequence = firstSequence + writes.size();
      writes.add(
          new PendingWrite(
              (BatchWriter<Write>) writer, write, current, sequence, !currentHasWrite));
      currentHasWrite = true;
    }
  }

  List<TrackedRecord> messages() {
    return messages;
  }

  List<PendingWrite> writes() {
    return writes;
  }

  /** The first fault found in each bad message, in the order of the messages. */
  Map<TrackedRecord, BadMessageException> faults() {
    return faults;
  }
}
