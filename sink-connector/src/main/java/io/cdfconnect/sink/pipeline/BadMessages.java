package io.cdfconnect.sink.pipeline;

import io.cdfconnect.sink.spi.BadMessageException;
import java.util.ArrayDeque;
import java.util.Objects;
import java.util.Queue;
import org.apache.kafka.connect.sink.SinkRecord;
import org.jspecify.annotations.Nullable;

/** Bad messages on their way to the task's thread. Each stays unsettled until it is reported. */
final class BadMessages {

  /** One bad message, with the first fault found in it. */
  record Letter(Message message, BadMessageException reason) {
    /** Only for a task that has a reporter: others do not keep their records. */
    SinkRecord record() {
      return Objects.requireNonNull(message.record);
    }
  }

  private final Queue<Letter> waiting = new ArrayDeque<>();
  private final Ledger ledger;

  BadMessages(Ledger ledger) {
    this.ledger = ledger;
  }

  void add(Message message, BadMessageException reason) {
    if (!message.reported && !message.revoked()) {
      message.reported = true;
      ledger.hold(message, 0);
      waiting.add(new Letter(message, reason));
    }
  }

  @Nullable Letter next() {
    return waiting.poll();
  }

  boolean isEmpty() {
    return waiting.isEmpty();
  }

  void settle(Letter letter) {
    ledger.release(letter.message(), 0);
  }

  void dropRevoked() {
    waiting.stream().filter(letter -> letter.message().revoked()).forEach(this::settle);
    waiting.removeIf(letter -> letter.message().revoked());
  }
}
