package io.cdfconnect.sink.pipeline.dlq;

import io.cdfconnect.sink.pipeline.offsets.TrackedRecord;
import io.cdfconnect.sink.spi.BadMessageException;
import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** Queues bad messages for Connect's thread, which reports them. Each stays unsettled meanwhile. */
public final class BadMessages {
  /** One bad message, with the first fault found in it. */
  public record DeadLetter(TrackedRecord message, BadMessageException reason) {
    /** Lets the message's offset be committed. Call it under the task's lock. */
    public void settle() {
      message.release(0);
    }

    @Override
    public String toString() {
      return message.coordinates() + ": " + reason.getMessage();
    }
  }

  private final Queue<DeadLetter> waiting = new ArrayDeque<>();

  public void add(TrackedRecord message, BadMessageException reason) {
    if (!message.isRevoked() && message.markReported()) {
      message.hold(0);
      waiting.add(new DeadLetter(message, reason));
    }
  }

  public @Nullable DeadLetter next() {
    return waiting.poll();
  }

  public boolean isEmpty() {
    return waiting.isEmpty();
  }

  public void dropRevoked() {
    waiting.stream().filter(letter -> letter.message().isRevoked()).forEach(DeadLetter::settle);
    waiting.removeIf(letter -> letter.message().isRevoked());
  }
}
