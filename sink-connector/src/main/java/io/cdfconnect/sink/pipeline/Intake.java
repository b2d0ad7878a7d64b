package io.cdfconnect.sink.pipeline;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;

/** Holds messages until they are mapped, and then passes on what came of them. */
final class Intake {
  /** Messages are mapped in runs of this much heap, between two turns of the lock. */
  private static final long RUN_BYTES = 256 * 1024;

  private final Queue<Message> unmapped = new ArrayDeque<>();
  private final Ledger ledger;
  private final Buffer buffer;
  private final Ordering ordering;
  private final BadMessages bad;
  private final boolean keepRecords;

  /** Includes the run that is being mapped. */
  private long unmappedBytes;

  private long sequence;

  /** {@code keepRecords} says whether a record can be needed again, for a dead letter. */
  Intake(Ledger ledger, Buffer buffer, Ordering ordering, BadMessages bad, boolean keepRecords) {
    this.ledger = ledger;
    this.buffer = buffer;
    this.ordering = ordering;
    this.bad = bad;
    this.keepRecords = keepRecords;
  }

  void add(Message message) {
    unmapped.add(message);
    unmappedBytes += message.heapBytes;
  }

  boolean isEmpty() {
    return unmappedBytes == 0;
  }

  /** Mapping can multiply a message's size, so only a small part of the buffer may await it. */
  boolean hasRoom() {
    return !buffer.full() && unmappedBytes <= buffer.capacity() / 8;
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
    if (!message.revoked()) {
      long share = keepRecords ? message.heapBytes / Math.max(1, mapped.writes.size()) : 0;
      for (Mapped.Routed routed : mapped.writes) {
        ordering.add(routed.lane(), new Pending(routed.write(), message, sequence++, share));
      }
      if (mapped.fault != null) {
        bad.add(message, mapped.fault);
      }
    }
    leave(message);
  }

  void dropRevoked() {
    unmapped.stream().filter(Message::revoked).forEach(this::leave);
    unmapped.removeIf(Message::revoked);
  }

  private void leave(Message message) {
    unmappedBytes -= message.heapBytes;
    if (keepRecords) {
      message.keepOnlyForDeadLetter();
    } else {
      ledger.dropRecord(message);
    }
    ledger.release(message, 0);
  }
}
