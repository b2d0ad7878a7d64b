package io.cdfconnect.sink.pipeline;

import io.cdfconnect.sink.spi.Write;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A write to {@link FakeCdf}, where each key holds numbered slots: properties, or timestamps.
 *
 * @param id what is stored in the slots; it grows with the offset
 * @param node for a link, the key that it points to
 */
record Change(int id, Kind kind, String key, List<Long> slots, String node, int bytes, Flaw flaw)
    implements Write {

  enum Kind {
    /** Replaces all slots. */
    PUT,
    PATCH,
    /** A patch that merges with nothing, as a record of an immutable stream. */
    APPEND,
    /** A put that needs its node, and goes when the node is deleted. */
    LINK,
    DELETE,
    POINTS,
    /** Removes the slots from the first to the last. */
    DELETE_RANGE
  }

  /** What is wrong with a change. */
  enum Flaw {
    NONE,
    UNMAPPABLE,
    TOO_BIG,
    /** The writer sees it, and leaves it out. */
    LEFT_OUT,
    NAMED,
    UNNAMED,
    UNEXPLAINED,
    MISSING_TARGET
  }

  static Change of(int id, Kind kind, String key, long... slots) {
    List<Long> list = Arrays.stream(slots).boxed().toList();
    return new Change(id, kind, key, list, "", 10, Flaw.NONE);
  }

  static Change put(int id, String key) {
    return of(id, Kind.PUT, key, 0);
  }

  /** The points of a series at the times from 0 on, each with its time as its id. */
  static List<Change> points(String series, int count) {
    return IntStream.range(0, count).mapToObj(i -> of(i, Kind.POINTS, series, i)).toList();
  }

  static Change link(int id, String node) {
    return new Change(id, Kind.LINK, "link to " + node, List.of(0L), node, 10, Flaw.NONE);
  }

  Change with(Flaw newFlaw) {
    return new Change(id, kind, key, slots, node, bytes, newFlaw);
  }

  Change sized(int newBytes) {
    return new Change(id, kind, key, slots, node, newBytes, flaw);
  }

  Change withSlots(List<Long> newSlots) {
    return new Change(id, kind, key, newSlots, node, bytes, flaw);
  }

  /** What CDF should end up with of this change, if anything. */
  List<Change> goodPart() {
    return flaw == Flaw.NONE ? List.of(this) : List.of();
  }

  boolean replaces() {
    return kind == Kind.PUT || kind == Kind.LINK || kind == Kind.DELETE;
  }

  @Override
  public Object identity() {
    return key;
  }

  @Override
  public int identityBytes() {
    return 5;
  }

  @Override
  public long first() {
    return isRanged() ? Collections.min(slots) : Long.MIN_VALUE;
  }

  @Override
  public long last() {
    return isRanged() ? Collections.max(slots) : Long.MAX_VALUE;
  }

  @Override
  public boolean deletes() {
    return kind == Kind.DELETE || kind == Kind.DELETE_RANGE;
  }

  @Override
  public Collection<?> references() {
    return node.isEmpty() ? List.of() : List.of(node);
  }

  private boolean isRanged() {
    return kind == Kind.POINTS || kind == Kind.DELETE_RANGE;
  }
}
