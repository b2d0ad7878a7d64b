package io.cdfconnect.sink.pipeline.intake;

import io.cdfconnect.sink.pipeline.batching.PendingWrite;
import io.cdfconnect.sink.pipeline.offsets.TrackedRecord;
import io.cdfconnect.sink.spi.BadMessageException;
import io.cdfconnect.sink.spi.BatchWriter;
import io.cdfconnect.sink.spi.MessageHeap;
import io.cdfconnect.sink.spi.RecordMapper;
import io.cdfconnect.sink.spi.RecordMapper.RouteName;
import io.cdfconnect.sink.spi.Write;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Successive messages that are mapped outside the task's lock, and what comes of them. */
public final class MappingChunk implements RecordMapper.Writes {
  /** Gzip and jq can make small messages large, so a chunk ends once its writes take this much. */
  private static final long MAX_WRITE_BYTES = 4 * 1024 * 1024;

  final List<TrackedRecord> mapped = new ArrayList<>();
  final List<PendingWrite> writes = new ArrayList<>();

  /** The first fault found in each bad message, in the order of the messages. */
  final Map<TrackedRecord, BadMessageException> faults = new LinkedHashMap<>();

  private final List<TrackedRecord> messages;
  private final long firstSequence;
  private final Consumer<RecordMapper> prepare;
  private @Nullable RouteName route;
  private long messageBytes;

  MappingChunk(List<TrackedRecord> messages, long firstSequence, Consumer<RecordMapper> prepare) {
    this.messages = messages;
    this.firstSequence = firstSequence;
    this.prepare = prepare;
  }

  /** Runs the mapper on the first message, and on more while there is room. It may block. */
  public void mapWith(RecordMapper mapper) {
    prepare.accept(mapper);
    for (long bytes = 0; mapped.size() < messages.size() && bytes < MAX_WRITE_BYTES; ) {
      TrackedRecord message = messages.get(mapped.size());
      mapped.add(message);
      messageBytes = 0;
      route = null;
      try {
        if (!message.isRevoked()) {
          mapper.map(message.content(), this);
        }
      } catch (BadMessageException e) {
        faults.putIfAbsent(message, e);
      } catch (TooManyWrites e) {
        writes.removeIf(pending -> pending.message().equals(message));
        faults.put(message, MessageHeap.exceeded());
      }
      bytes += messageBytes;
    }
    mapper.flush();
  }

  @Override
  public void setRoute(RouteName route) {
    this.route = route;
  }

  @Override
  @SuppressWarnings("unchecked") // A writer only ever gets back the writes that came with it.
  public <W extends Write> void add(BatchWriter<W> writer, W write) {
    TrackedRecord message = mapped.get(mapped.size() - 1);
    long sequence = firstSequence + writes.size();
    PendingWrite pending =
        new PendingWrite(
            (BatchWriter<Write>) writer, write, message, route, sequence, messageBytes == 0);
    String misfit = writer.limits().misfit(write);
    if (misfit != null) {
      faults.putIfAbsent(message, new BadMessageException(pending.explain(misfit)));
      return;
    }
    writes.add(pending);
    messageBytes += pending.heapBytes();
    if (messageBytes > MessageHeap.LIMIT) {
      throw new TooManyWrites();
    }
  }

  /** Stops the mapping of a message at once, which the fault of one of its items would not. */
  private static final class TooManyWrites extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }
}
