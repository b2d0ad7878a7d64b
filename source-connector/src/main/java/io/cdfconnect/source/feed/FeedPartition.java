package io.cdfconnect.source.feed;

import java.time.Duration;
import java.util.Map;
import java.util.Optional;

/**
 * Reads one source partition, which is a part of a feed with an offset of its own: a view, a table,
 * or a partition of a subscription.
 *
 * <p>One thread makes every call, so a partition may keep state between fetches without locks.
 * Calls may block, and the thread is interrupted when the task stops. Any exception other than a
 * {@link GapException} fails the task.
 */
public interface FeedPartition extends AutoCloseable {

  /**
   * Names the partition in Connect's offsets, such as {@code {"view": "plant:Pump"}}; the task adds
   * the project. What may change without starting afresh belongs in {@link #query()} instead.
   */
  Map<String, String> name();

  /** The CDF resource, for the {@code cdf.resource} header and for messages. */
  String resource();

  /** What stands for the feed's variable in {@code kafka.topic}. The task makes it a legal name. */
  default String topicPart() {
    return resource();
  }

  /**
   * Whatever besides {@code cdf.filter} decides which changes are read: a view's version, the
   * spaces. A position stored under another query is a gap.
   */
  default String query() {
    return "";
  }

  /** How long CDF keeps changes. A position whose {@code completeUntil} is older is a gap. */
  default Optional<Duration> retention() {
    return Optional.empty();
  }

  /**
   * The least time from the start of a fetch that caught up to the start of the next one.
   *
   * @param configured the value of {@code cdf.poll.interval.ms}
   */
  default Duration pollInterval(Duration configured) {
    return configured;
  }

  /** The position to resume from, if there is one. */
  default Optional<Position> resume(StoredPositions stored) {
    return stored.of(name());
  }

  /**
   * If a stored position stands before everything that there is to read, returns it with the
   * present config applied. A changed query is then no gap, because nothing has been passed over.
   */
  default Optional<Position> restartIfUnread(Position stored) {
    return Optional.empty();
  }

  /**
   * Turns the start into a position that means the same after a restart. It is called again after
   * some gaps, so it must drop any state that fetches have built up.
   */
  Position pin(Start start);

  /**
   * Reads the page after a position: the stored or pinned one first, then each page's {@code next}.
   * For a cursor feed the task moves {@code completeUntil} whenever a page is caught up; a list
   * feed moves it itself.
   *
   * @throws GapException if CDF refuses the position
   */
  Page fetch(Position after);

  /**
   * Where {@code cdf.on.gap=continue} goes on. The task gives an expired position the present as
   * its {@code completeUntil}, unless this has moved it.
   */
  default Position continueAfter(GapCause gap, Position stale) {
    return gap == GapCause.REFUSED ? pin(Start.LATEST) : stale;
  }

  /** Where {@code cdf.on.gap=resync} goes on. */
  default Position resync(Position stale) {
    return pin(Start.EARLIEST);
  }

  /**
   * How far a first load has come, for the progress line: {@code 3,000 of about 52,000 assets}.
   * Empty when there is none under way.
   */
  default String progress() {
    return "";
  }

  @Override
  default void close() {}
}
