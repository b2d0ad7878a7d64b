package io.cdfconnect.sink.datapoints.sparkplug;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One partition's births, as they stand at the offset that is being read. The stored births of
 * later offsets wait ahead, and have no effect until the reading reaches them.
 */
final class PartitionBirths {
  /** The edge nodes and devices of one partition. A birth of one more is a bad message. */
  static final int MAX_IN_FORCE = 50_000;

  /** A long replay holds only the nearest births, and loads again when it has passed them. */
  private static final int MAX_AHEAD = 20_000;

  /** One edge node's messages may have Kafka timestamps that run backwards by this much. */
  private static final long CLOCK_STEP_MS = Duration.ofMinutes(10).toMillis();

  private final Map<String, EdgeNode> nodes = new HashMap<>();
  private final NavigableSet<Birth> ahead = new TreeSet<>(Birth.ORDER);
  private final Map<String, NavigableSet<Birth>> aheadByNode = new HashMap<>();
  private final long start;
  private long next;
  private long end = Long.MAX_VALUE;
  private int inForce;

  /** Begins just before this offset. */
  PartitionBirths(long start) {
    this.start = start;
    this.next = start;
  }

  /** Takes a stored birth. They may come in any order. */
  void load(Birth birth) {
    if (birth.offset() < start) {
      change(birth, node -> node.restore(birth));
      return;
    }
    ahead.add(birth);
    aheadByNode
        .computeIfAbsent(birth.topic().nodePath(), path -> new TreeSet<>(Birth.ORDER))
        .add(birth);
    if (ahead.size() > MAX_AHEAD) {
      end = Math.min(end, drop(ahead.last()).offset());
    }
  }

  /** Whether the reading can go on at this offset without loading the births again. */
  boolean reaches(long offset) {
    return offset >= next && offset < end;
  }

  /**
   * Finds a stored birth that cannot be from the topic that holds this message, so that the topic
   * must have been deleted and created anew. Either the birth claims the message's offset, or it
   * claims a later one although its edge node sent it earlier.
   */
  @Nullable Birth contradiction(long offset, long timestamp, MqttTopic topic) {
    boolean stored = false;
    for (Birth birth : ahead) {
      if (birth.offset() > offset) {
        break;
      }
      if (birth.offset() == offset) {
        // Another route may read the same message under other names, but not as another kind.
        if (birth.timestamp() != timestamp
            || topic.kind() != MqttTopic.Kind.BIRTH
            || (timestamp < 0 && !birth.topic().equals(topic))) {
          return birth;
        }
        stored = true;
      }
    }
    Birth later = ahead.isEmpty() ? null : nextOf(topic, birth -> birth.offset() > offset);
    long leeway = topic.kind() == MqttTopic.Kind.BIRTH && !stored ? 0 : CLOCK_STEP_MS;
    return later != null && later.timestamp() < timestamp - leeway ? later : null;
  }

  /**
   * Whether a stored birth is from the same lost topic as the one that the message at this offset
   * contradicts. A clock can be wrong, so timestamps alone count only against their own edge node.
   */
  boolean isLostWith(Birth contradicted, long offset, Birth birth) {
    boolean suspect =
        contradicted.offset() == offset
            || birth.topic().nodePath().equals(contradicted.topic().nodePath());
    return suspect
        && (birth.offset() > offset
            || ahead.contains(birth)
            || (birth.offset() < start && birth.timestamp() <= contradicted.timestamp()));
  }

  /** Moves to a message. Stored births that the consumer skipped on the way come into force. */
  void moveTo(long offset) {
    while (!ahead.isEmpty() && ahead.first().offset() <= offset) {
      Birth birth = drop(ahead.first());
      if (birth.offset() < offset) {
        change(birth, node -> node.restore(birth));
      }
    }
    next = offset + 1;
  }

  @Nullable EdgeNode node(MqttTopic topic) {
    return nodes.get(topic.nodePath());
  }

  List<Birth> inForce() {
    return nodes.values().stream().flatMap(node -> node.births().stream()).toList();
  }

  /** Whether a birth on this topic would be one too many. */
  boolean isFullFor(MqttTopic topic) {
    EdgeNode node = node(topic);
    return inForce >= MAX_IN_FORCE
        && (node == null || (topic.device() != null && node.birthOf(topic) == null));
  }

  /** Puts a birth in force, and hands over those that no replay needs. */
  void accept(Birth birth, Consumer<Birth> needless) {
    change(birth, node -> node.accept(birth).forEach(needless));
  }

  /** The edge node's nearest stored birth ahead that passes the test. */
  @Nullable Birth nextOf(MqttTopic topic, Predicate<Birth> test) {
    NavigableSet<Birth> ofNode = aheadByNode.get(topic.nodePath());
    return ofNode == null ? null : ofNode.stream().filter(test).findFirst().orElse(null);
  }

  private void change(Birth birth, Consumer<EdgeNode> change) {
    EdgeNode node = nodes.computeIfAbsent(birth.topic().nodePath(), path -> new EdgeNode());
    inForce -= node.births().size();
    change.accept(node);
    inForce += node.births().size();
  }

  private Birth drop(Birth birth) {
    ahead.remove(birth);
    aheadByNode.computeIfPresent(
        birth.topic().nodePath(),
        (path, ofNode) -> ofNode.remove(birth) && ofNode.isEmpty() ? null : ofNode);
    return birth;
  }
}
