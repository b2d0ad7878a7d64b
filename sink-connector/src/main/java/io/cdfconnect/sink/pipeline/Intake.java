package io.cdfconnect.sink.pipeline;

import io.cdfconnect.sink.pipeline.Handover.Room;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.Queue;
import org.apache.kafka.connect.sink.SinkRecord;

/** Holds messages until they are mapped, and then passes on what came of them. */
final class Intake {
  /** Messages are mapped in runs of this much heap, between two turns of the lock. */
  private static final long RUN_BYTES = 256 * 1024;

  /** A sample can miss big messages, so only this long a stretch of reading may go by samples. */
  private static final Duration LONGEST_UNSIZED = Duration.ofMillis(40);

  private final Queue<Message> unmapped = new ArrayDeque<>();
  private final Ledger ledger;
  private final Buffer buffer;
  private final Ordering ordering;
  private final BadMessages bad;

  /** Includes the run that is being mapped. */
  private long unmappedBytes;

  private OptionalLong newestSampledNanos = OptionalLong.empty();
  private long sequence;

  Intake(Ledger ledger, Buffer buffer, Ordering ordering, BadMessages bad) {
    this.ledger = ledger;
    this.buffer = buffer;
    this.ordering = ordering;
    this.bad = bad;
  }

  void add(Poll poll) {
    for (SinkRecord record : poll.records()) {
      unmapped.add(ledger.open(record, poll.bytesEach(), poll.arrivedNanos()));
    }
    unmappedBytes += poll.heapBytes();
    if (poll.sampled()) {
      newestSampledNanos = OptionalLong.of(poll.arrivedNanos());
    }
  }

  boolean isEmpty() {
    return unmappedBytes == 0;
  }

  /** Mapping can multiply a message's size, so only a small part of the buffer may await it. */
  boolean hasRoom() {
    return !buffer.full() && unmappedRoomBytes() >= 0 && !hasTooManyUnsized();
  }

  /** Polls within this leave {@link #hasRoom} true, unless mapping multiplies a size meanwhile. */
  Room room(long now) {
    if (!hasRoom()) {
      return Room.NONE;
    }
    Message oldest = unmapped.peek();
    return new Room(
        Math.min(unmappedRoomBytes(), buffer.capacity() - buffer.used()),
        (oldest == null ? now : oldest.arrivedNanos) + LONGEST_UNSIZED.toNanos());
  }

  /** Mapping stops while what is mapped fills the buffer by itself. */
  boolean canMap() {
    return !isEmpty() && buffer.used() - unmappedBytes < buffer.capacity();
  }

  /** The next messages to map, if any. */
  List<Message> nextRun() {
    List<Message> run = new ArrayList<>();
    if (canMap()) {
      for (long bytes = 0; bytes < RUN_BYTES && !unmapped.isEmpty(); ) {
        Message message = unmapped.remove();
        bytes += message.heapBytes;
        run.add(message);
      }
    }
    return run;
  }

  void admit(Mapped mapped) {
    Message message = mapped.message;
    unmappedBytes -= message.heapBytes;
    ledger.keep(message, mapped.kept, mapped.keptBytes);
    if (!message.revoked()) {
      long share = mapped.keptBytes / Math.max(1, mapped.writes.size());
      for (Mapped.Routed routed : mapped.writes) {
        ordering.add(routed.lane(), new Pending(routed.write(), message, sequence++, share));
      }
      if (mapped.fault != null) {
        bad.add(message, mapped.fault);
      }
    }
    ledger.release(message, 0);
  }

  void dropRevoked() {
    unmapped.stream().filter(Message::revoked).forEach(this::drop);
    unmapped.removeIf(Message::revoked);
  }

  private void drop(Message message) {
    unmappedBytes -= message.heapBytes;
    ledger.release(message, 0);
  }

  private long unmappedRoomBytes() {
    return buffer.capacity() / 8 - unmappedBytes;
  }

  private boolean hasTooManyUnsized() {
    Message oldest = unmapped.peek();
    return oldest != null
        && newestSampledNanos.isPresent()
        && newestSampledNanos.getAsLong() - oldest.arrivedNanos > LONGEST_UNSIZED.toNanos();
  }
}
