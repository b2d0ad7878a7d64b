package io.cdfconnect.source.feed;

import static org.apache.kafka.common.config.ConfigDef.Importance.LOW;
import static org.apache.kafka.common.config.ConfigDef.Type.LONG;
import static org.apache.kafka.common.config.ConfigDef.Type.STRING;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.common.config.KeyGroup;
import io.cdfconnect.common.config.Parsed;
import io.cdfconnect.common.json.Json;
import java.util.Objects;
import java.util.Optional;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.ConfigDef;

/** Declares and reads the config keys that every source connector has. */
public final class SourceKeys {
  public static final String TOPIC = "kafka.topic";
  public static final String START = "cdf.start";
  public static final String FILTER = "cdf.filter";
  public static final String ON_GAP = "cdf.on.gap";
  public static final String POLL_INTERVAL = "cdf.poll.interval.ms";
  public static final String BUFFER_BYTES = "cdf.buffer.bytes";
  public static final String HEARTBEAT_TOPIC = "cdf.heartbeat.topic";
  public static final String HEARTBEAT_INTERVAL = "cdf.heartbeat.interval.ms";

  /** The values of {@code cdf.on.gap}. */
  public enum OnGap {
    FAIL,
    CONTINUE,
    RESYNC
  }

  private SourceKeys() {}

  public static void define(ConfigDef def, Feed feed) {
    reading(new KeyGroup(def, "Reading"), feed);
    heartbeats(new KeyGroup(def, "Heartbeats"));
  }

  public static Start start(AbstractConfig config) {
    return Start.parse(config.getString(START));
  }

  public static Optional<JsonNode> filter(AbstractConfig config) {
    return Optional.ofNullable(config.getString(FILTER)).flatMap(SourceKeys::parseFilter);
  }

  public static TopicTemplate topic(AbstractConfig config, Feed feed) {
    return new TopicTemplate(config.getString(TOPIC), feed.topicVariable());
  }

  /** Whether Connect passes the records through any transform. */
  public static boolean hasTransforms(AbstractConfig config) {
    return !Objects.toString(config.originals().get("transforms"), "").isBlank();
  }

  private static void reading(KeyGroup group, Feed feed) {
    String variable = feed.topicVariable();
    group
        .key(TOPIC, STRING, "Topic")
        .required()
        .check(new Parsed("", text -> new TopicTemplate(text, variable).topicFor("x")))
        .define(
            "The Kafka topic to write to. `${%s}` stands for the name of what is read, and is needed when the connector reads several."
                .formatted(variable));
    group
        .key(START, STRING, "Start")
        .byDefault("earliest")
        .check(new Parsed("earliest, latest, or an age such as 2d-ago", Start::parse))
        .define(
            "Where to begin when no offset is stored. It is pinned in the first offset, so"
                + " neither a restart nor a new value moves it.");
    group
        .key(FILTER, STRING, "Filter")
        .check(new Parsed("a JSON object", SourceKeys::parseFilter))
        .define("A filter in CDF's filter language for this API. Changing it counts as a gap.");
    group
        .choice(ON_GAP, "On a gap", OnGap.FAIL)
        .define(
            "What to do when changes may be missing after the stored position: `fail` the task,"
                + " `continue` and accept the loss, or `resync` from the start.");
    group
        .key(POLL_INTERVAL, LONG, "Poll interval (ms)")
        .byDefault(feed.kind() == Feed.Kind.LIST ? 5000L : 1000L)
        .atLeast(1)
        .define(
            "The least time between a partition's reads once it has caught up, so a change can wait this long. Time in a long poll counts toward it. An idle view is read up to ten times less often.");
    group
        .key(BUFFER_BYTES, LONG, "Buffer (bytes)")
        .importance(LOW)
        .byDefault(32L << 20)
        .atLeast(1)
        .define("How much a task may read ahead of Kafka, as estimated heap.");
  }

  private static void heartbeats(KeyGroup group) {
    group
        .key(HEARTBEAT_TOPIC, STRING, "Heartbeat topic")
        .byDefault("cdf-heartbeats")
        .check(new Parsed("", TopicTemplate::checked))
        .define("The topic for heartbeats, the records by which a quiet feed stores its position.");
    group
        .key(HEARTBEAT_INTERVAL, LONG, "Heartbeat interval (ms)")
        .byDefault(60_000L)
        .atLeast(0)
        .define(
            "The least time between a partition's heartbeats. 0 turns them off, and a quiet feed"
                + " then stores no position.");
  }

  private static Optional<JsonNode> parseFilter(String text) {
    if (text.isBlank()) {
      return Optional.empty();
    }
    try {
      JsonNode filter = Json.parse(text);
      if (!filter.isObject()) {
        throw new IllegalArgumentException("expected a JSON object");
      }
      return Optional.of(filter);
    } catch (JsonProcessingException e) {
      throw new IllegalArgumentException("expected JSON: " + e.getOriginalMessage(), e);
    }
  }
}
