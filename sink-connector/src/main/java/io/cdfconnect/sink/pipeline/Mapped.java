package io.cdfconnect.sink.pipeline;

import io.cdfconnect.sink.mapping.BadMessageException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What a target made of one message. */
final class Mapped implements Target.Writes {

  /** A write and the lane that it takes. */
  record Routed(Lane<Write> lane, Write write) {}

  final Message message;
  final List<Routed> writes = new ArrayList<>(1);

  /** The first fault found in the message. */
  @Nullable BadMessageException fault;

  private Mapped(Message message) {
    this.message = message;
  }

  /** Runs the target, which may block. */
  static Mapped by(Target target, Message message) {
    Mapped mapped = new Mapped(message);
    try {
      target.map(Objects.requireNonNull(message.record), mapped);
    } catch (BadMessageException e) {
      mapped.reject(e);
    }
    return mapped;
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
