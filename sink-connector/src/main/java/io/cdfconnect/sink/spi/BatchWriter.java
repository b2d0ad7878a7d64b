package io.cdfconnect.sink.spi;

import java.util.List;
import java.util.function.Supplier;

/**
 * Sends one kind of request, such as upserts, deletes or the rows of one RAW table. Writes share a
 * request only when their writers are equal, so a writer is a long-lived object or has value
 * equality.
 */
public interface BatchWriter<W extends Write> {

  BatchLimits limits();

  /**
   * Names the part of CDF that has a quota of its own, if this writer fills one, such as a stream.
   * That CDF takes writes elsewhere does not show that this quota has room.
   */
  default String quota() {
    return "";
  }

  /** Whether two successive writes to one identity can travel as one item. */
  Merge merge(W earlier, W later);

  /**
   * Writes the items and says what became of each. It may make several calls, runs on several
   * threads at once, and is cancelled by interrupt. An item may be sent again after any outcome.
   *
   * <p>The client tries each call once here, because the pipeline schedules the retries. A {@link
   * io.cdfconnect.common.client.TransientFault} that escapes counts as {@link Outcome#retry} for
   * every item, and a {@link io.cdfconnect.common.client.RefusedException} as {@link
   * Outcome.Kind#UNEXPLAINED}. Any other exception fails the task.
   */
  Reply<W> send(List<BatchItem<W>> items);

  /**
   * Takes the place of {@link #send} in a dry run, and calls nothing. The preview is read once the
   * whole message is mapped, so that it can depend on the writes around it.
   */
  Supplier<Preview> preview(W write);

  /** One element of a request, which is the merged writes to one identity. */
  interface BatchItem<W extends Write> {
    /** The writes to fold together, oldest first and never empty. Replaced ones are left out. */
    List<W> writes();

    /** The newest write, which is the only one in a writer that never combines. */
    W last();
  }

  /** How a write relates to the one before it. */
  enum Merge {
    /** They go in separate requests, in order. */
    NEVER,
    /** The later one makes the earlier one needless. */
    REPLACE,
    /** The writer folds them into one item, in order, when it encodes the request. */
    COMBINE
  }
}
