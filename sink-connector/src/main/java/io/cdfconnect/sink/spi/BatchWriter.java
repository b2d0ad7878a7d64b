package io.cdfconnect.sink.spi;

import io.cdfconnect.common.client.Budget;
import java.util.List;

/**
 * A kind of request: upserts, deletes, the rows of one RAW table. Writes share a request only when
 * their lanes are equal, so a lane is a long-lived object or has value equality.
 */
public interface BatchWriter<W extends Write> {

  /** The most that one request may hold. */
  BatchLimits limits();

  /** The CDF budget that the requests draw on, which says how many may be in flight. */
  Budget budget();

  /** Whether two successive writes to one identity can travel as one item. */
  Merge merge(W earlier, W later);

  /**
   * Writes the items and says what became of each. It may make several calls, runs on several
   * threads at once, and is cancelled by interrupt. An item may be sent again after any outcome.
   *
   * <p>A {@link io.cdfconnect.common.client.RefusedException} that escapes counts as {@link
   * Outcome#unexplained} for every item. Any other exception fails the task.
   */
  Reply<W> send(List<BatchItem<W>> items);

  /**
   * Cuts a refused write of many points in two or more, so that its good points are still stored.
   * An empty list says that it cannot be cut. The parts have no references.
   */
  default List<W> split(W write) {
    return List.of();
  }

  /** How a write relates to the one before it. */
  enum Merge {
    /** They go in separate requests, in order. */
    NEVER,
    /** The later one makes the earlier one needless. */
    REPLACE,
    /** The lane folds them into one item, in order, when it encodes the request. */
    COMBINE
  }
}
