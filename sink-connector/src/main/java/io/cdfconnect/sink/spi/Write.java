package io.cdfconnect.sink.spi;

import java.util.Collection;
import java.util.List;

/**
 * One change to one thing in CDF, from one message. Immutable.
 *
 * <p>Two writes conflict when their identities are equal and their ranges overlap, whatever their
 * writers. Conflicting writes reach CDF in order: merged into one item, or one after the other.
 */
public interface Write {

  /** What is changed, as a hash key. No request names an identity twice. */
  Object identity();

  /**
   * An upper bound on what this write adds to the uncompressed request, separators included and
   * {@link #identityBytes()} left out.
   */
  int bytes();

  /** Request bytes that are spent once for an item, however many writes are merged into it. */
  default int identityBytes() {
    return 0;
  }

  /** The heap that this write keeps alive. The default suits one that holds its encoded form. */
  default long heapBytes() {
    return 160L + bytes() + identityBytes();
  }

  /** The first timestamp touched, when only a part of the identity is. */
  default long first() {
    return Long.MIN_VALUE;
  }

  /** The last timestamp touched, inclusive. */
  default long last() {
    return Long.MAX_VALUE;
  }

  /**
   * Whether this removes data. CDF limits deletes apart from other writes. One writer does only one
   * of the two.
   */
  default boolean deletes() {
    return false;
  }

  /**
   * Other identities that this write points to, such as an edge's ends or a relation's target. It
   * keeps its order against deletes of those, which could undo it or be undone by it.
   */
  default Collection<?> references() {
    return List.of();
  }
}
