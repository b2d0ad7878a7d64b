package io.cdfconnect.source.feed;

import io.cdfconnect.common.validation.ConnectorDefinition;
import java.util.List;
import org.apache.kafka.common.config.AbstractConfig;

/**
 * Describes one kind of data that a source connector reads, such as datapoints or events. As a
 * {@link ConnectorDefinition} a feed declares and checks only its own keys, and the task adds the
 * {@link SourceKeys}.
 *
 * <p>Each task creates its own instance from the class name in its config. An implementation must
 * therefore be public, have a constructor without arguments, and keep its name.
 */
public interface Feed extends ConnectorDefinition {

  /** How a feed finds its changes. */
  enum Kind {
    /** From a change log, by cursor. Exactly-once is possible. */
    CURSOR,
    /** By listing what was updated in a span of time. At-least-once. */
    LIST
  }

  /** Begins the {@code cdf.format} header, such as {@code datapoints}. */
  String name();

  Kind kind();

  /** The name of the one variable that {@code kafka.topic} may hold. */
  default String topicVariable() {
    return "resource";
  }

  /**
   * The {@link FeedPartition#topicPart()} of each resource that the config names. With several,
   * {@code kafka.topic} has to give each a topic of its own. A feed of one resource may give none.
   */
  default List<String> topicParts(AbstractConfig config) {
    return List.of();
  }

  /** How many tasks can be put to work. Makes no call. */
  default int maxTasks(AbstractConfig config) {
    return Math.max(1, topicParts(config).size());
  }

  /**
   * The partitions that one task reads: see {@link FeedContext#share}. It runs on a thread of the
   * task's own, and may call CDF.
   */
  List<? extends FeedPartition> partitions(FeedContext context);

  /**
   * Checks the feed's own fields in a position that was stored, or that an operator gives.
   *
   * @throws IllegalArgumentException saying what is wrong, as {@link Position}'s getters do
   */
  default void checkPosition(Position position) {}
}
