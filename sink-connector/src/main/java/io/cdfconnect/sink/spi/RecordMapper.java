package io.cdfconnect.sink.spi;

import java.util.Set;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.connect.sink.SinkRecord;

/** Turns messages into writes to one kind of CDF resource. */
@FunctionalInterface
public interface RecordMapper {

  /**
   * Hands the message's writes to {@code out} in the order in which they apply. A message that
   * gives none is skipped.
   *
   * <p>One thread calls this, in offset order, and it is not Connect's: the method may keep state
   * without locks, and may block on CDF for as long as an outage lasts. Any exception but the one
   * below fails the task.
   *
   * @throws BadMessageException to report the message; writes already handed over are still made
   */
  void map(SinkRecord record, Writes out);

  /**
   * Tells a mapper that keeps state for each partition what has changed, if anything, before each
   * run of messages. A partition that is in both sets has left and come back, and another task may
   * have read it meanwhile. The thread that maps calls this.
   */
  default void rebalanced(Set<TopicPartition> revoked, Set<TopicPartition> assigned) {}

  /**
   * Stores what the mapper has learnt from the messages so far. None of their offsets is committed
   * until this has returned. The thread that maps calls it after each run of messages, and it may
   * block on CDF.
   */
  default void flush() {}

  /** Takes the writes of one message. */
  interface Writes {

    /** Queues a write. One that is too big for any request of its writer is a bad message. */
    <W extends Write> void add(BatchWriter<W> writer, W write);

    /** Says which route the message's next writes come from, so that a refusal can name it. */
    default void setRoute(RouteName route) {}
  }

  /** A route, as the text of a dead letter or a dry run needs it. */
  interface RouteName {
    String name();

    /** Makes a text about the connector one about this route. */
    String explain(String text);
  }
}
