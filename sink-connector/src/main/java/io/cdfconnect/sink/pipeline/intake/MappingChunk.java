package io.cdfconnect.sink.pipeline.intake;

import io.cdfconnect.sink.pipeline.batching.PendingWrite;
import io.cdfconnect.sink.pipeline.batching.WriteOrder;
import io.cdfconnect.sink.pipeline.offsets.TrackedRecord;
import io.cdfconnect.sink.spi.BadMessageException;
import io.cdfconnect.sink.spi.BatchWriter;
import io.cdfconnect.sink.spi.MessageHeap;
import io.cdfconnect.sink.spi.RecordMapper;
import io.cdfconnect.sink.spi.Write;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Successive messages that are mapped outside the task's lock, and what comes of them. */
public final class MappingChunk implements RecordMapper.Writes {
  /** Gzip and jq can make small messages large, so a chunk ends once its writes take this much. */
  private static final long MAX_WRITE_BYTES = 4 * 1024 * 1024;

  private final List<TrackedRecord> messages;
  private final List<PendingWrite> writes;
  private final List<BatchWriter<Write>> writers;
  private final Map<TrackedRecord, BadMessageException> faults = new LinkedHashMap<>();
  private final long firstSequence;
  private final Rebalance before;
  private TrackedRecord current;
  private long currentBytes;
  private int mapped;

  MappingChunk(List<TrackedRecord> messages, long firstSequence, Rebalance before) {
    this.before = before;
    this.messages = messages;
    this.writes = new ArrayList<>(messages.size());
    this.writers = new ArrayList<>(messages.size());
    this.firstSequence = firstSequence;
    this.current = messages.get(0);
  }

  /** Runs the mapper on the first message, and on more while there is room. It may block. */
  public void mapWith(RecordMapper mapper) {
    before.tell(mapper);
    for (long bytes = 0;
        mapped < messages.size() && bytes < MAX_WRITE_BYTES;
        bytes += currentBytes) {
      current = messages.get(mapped++);
      currentBytes = 0;
      int firstWrite = writes.size();
      try {
        mapper.map(current.content(), this);
      } catch (BadMessageException e) {
        faults.putIfAbsent(current, e);
      } catch (TooManyWrites e) {
        writes.subList(firstWrite, writes.size()).clear();
        writers.subList(firstWrite, writers.size()).clear();
        faults.put(current, MessageHeap.exceeded());
      }
    }
    mapper.flush();
  }

  @Override
  @SuppressWarnings("unchecked") // A writer only ever gets back the writes that came with it.
  public <W extends Write> void add(BatchWriter<W> writer, W write) {
    BadMessageException misfit = writer.limits().misfit(write);
    if (misfit != null) {
      faults.putIfAbsent(current, misfit);
    } else {
      long sequence = firstSequence + writes.size();
      writes.add(new PendingWrite(write, current, sequence, currentBytes == 0));
      writers.add((BatchWriter<Write>) writer);
      currentBytes += write.heapBytes();
      if (currentBytes > MessageHeap.LIMIT) {
        throw new TooManyWrites();
      }
    }
  }

  /** The messages that have been mapped. */
  List<TrackedRecord> messages() {
    return messages.subList(0, mapped);
  }

  List<TrackedRecord> unmapped() {
    return messages.subList(mapped, messages.size());
  }

  /** Returns the number of writes. */
  int passWritesTo(WriteOrder order) {
    for (int i = 0; i < writes.size(); i++) {
      if (!writes.get(i).message().isRevoked()) {
        order.add(writers.get(i), writes.get(i));
      }
    }
    return writes.size();
  }

  /** The first fault found in each bad message, in the order of the messages. */
  Map<TrackedRecord, BadMessageException> faults() {
    return faults;
  }

  /** Stops the mapping of a message at once, which the fault of one of its items would not. */
  private static final class TooManyWrites extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }
}
