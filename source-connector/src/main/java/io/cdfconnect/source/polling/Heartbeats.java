package io.cdfconnect.source.polling;

import io.cdfconnect.source.feed.Change;
import io.cdfconnect.source.feed.Position;
import io.cdfconnect.source.feed.SourceKeys;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.SchemaBuilder;
import org.apache.kafka.connect.data.Struct;
import org.apache.kafka.connect.data.Timestamp;
import org.apache.kafka.connect.source.SourceRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sends heartbeat records, and warns when Kafka does not acknowledge them. Connect commits an
 * offset only along with a record, so a quiet feed needs heartbeats to store its position. A busy
 * feed sends them too, because a transform may drop all of its data.
 */
final class Heartbeats {
  private static final Logger log = LoggerFactory.getLogger(Heartbeats.class);
  private static final Duration ACK_TIMEOUT = Duration.ofSeconds(30);
  private static final Schema SCHEMA =
      SchemaBuilder.struct()
          .name("io.cdfconnect.Heartbeat")
          .field("connector", Schema.STRING_SCHEMA)
          .field("project", Schema.STRING_SCHEMA)
          .field("resource", Schema.STRING_SCHEMA)
          .field("partition", Schema.STRING_SCHEMA)
          .field("completeUntil", Timestamp.SCHEMA)
          .build();

  private record Sent(SourceRecord heartbeat, long atNanos) {}

  private final String connector;
  private final String topic;
  private final Duration interval;
  private final Duration ackTimeout;
  private final boolean endsPages;

  /** Oldest first. It is not a hash map, since a transform may change a record's headers. */
  private final Queue<Sent> unacknowledged = new ConcurrentLinkedQueue<>();

  private final AtomicBoolean dropSeen = new AtomicBoolean();

  Heartbeats(AbstractConfig config, String connector) {
    this.connector = connector;
    topic = config.getString(SourceKeys.HEARTBEAT_TOPIC);
    interval = Duration.ofMillis(config.getLong(SourceKeys.HEARTBEAT_INTERVAL));
    ackTimeout = ACK_TIMEOUT.plus(transactionLength(config.originals()));
    endsPages =
        !interval.isZero() && isExactlyOnce(config.originals()) && SourceKeys.hasTransforms(config);
  }

  private static boolean isExactlyOnce(Map<String, Object> props) {
    return "required".equalsIgnoreCase(String.valueOf(props.get("exactly.once.support")));
  }

  /** Under exactly-once, a record is acknowledged only when its transaction ends. */
  private static Duration transactionLength(Map<String, Object> props) {
    if (!"interval".equalsIgnoreCase(String.valueOf(props.get("transaction.boundary")))) {
      return Duration.ZERO;
    }
    Object millis = props.get("transaction.boundary.interval.ms");
    return millis == null
        ? Duration.ofMinutes(1)
        : Duration.ofMillis(Long.parseLong(millis.toString().strip()));
  }

  static boolean isHeartbeat(SourceRecord record) {
    Schema schema = record.valueSchema();
    return schema != null && SCHEMA.name().equals(schema.name());
  }

  Sender sender(SourceRecordFactory recordFactory, PageQueue queue) {
    return new Sender(recordFactory, queue);
  }

  void acknowledge(SourceRecord heartbeat, boolean stored) {
    // An exactly-once worker acknowledges only one of the equal records in a transaction.
    unacknowledged.removeIf(sent -> sent.heartbeat().equals(heartbeat));
    if (!stored && dropSeen.compareAndSet(false, true)) {
      log.warn(
          "Connect dropped a heartbeat, so a quiet feed may not store its position. Let"
              + " transforms pass records with the header cdf.heartbeat, and check that the"
              + " connector may write to {}.",
          topic);
    }
  }

  /** Needs a thread of its own: the producer blocks Connect's while a topic is missing. */
  void watch() throws InterruptedException {
    if (interval.isZero()) {
      log.warn(
          "Heartbeats are off (cdf.heartbeat.interval.ms=0), so only data stores a position. After"
              + " a quiet spell a restart can move the start or report a gap.");
      return;
    }
    while (true) {
      Thread.sleep(ACK_TIMEOUT.toMillis());
      overdueWarning(System.nanoTime()).ifPresent(log::warn);
    }
  }

  Optional<String> overdueWarning(long nowNanos) {
    return Optional.ofNullable(unacknowledged.peek())
        .map(oldest -> Duration.ofNanos(nowNanos - oldest.atNanos()))
        .filter(waited -> waited.compareTo(ackTimeout) >= 0)
        .map(
            waited ->
                "Kafka has not acknowledged a heartbeat for %d s, and data waits behind it. If the topic %s does not exist, create it, or name another in cdf.heartbeat.topic."
                    .formatted(waited.toSeconds(), topic));
  }

  /** One partition's heartbeats. They queue behind its pages, so none runs ahead of its data. */
  final class Sender {
    private final SourceRecordFactory recordFactory;
    private final PageQueue queue;
    private long lastNanos;

    private Sender(SourceRecordFactory recordFactory, PageQueue queue) {
      this.recordFactory = recordFactory;
      this.queue = queue;
    }

    void send(Position position) throws InterruptedException {
      if (interval.isZero()) {
        return;
      }
      SourceRecord record = heartbeat(position);
      lastNanos = System.nanoTime();
      // The wait counts from the poll: a paused task takes no heartbeats, and nothing is wrong.
      queue.putHeartbeat(record, () -> unacknowledged.add(new Sent(record, System.nanoTime())));
    }

    void sendIfDue(Position position) throws InterruptedException {
      if (Duration.ofNanos(System.nanoTime() - lastNanos).compareTo(interval) >= 0) {
        send(position);
      }
    }

    /**
     * What has to share a page's transaction. Only the page's last record carries the next
     * position; if a transform dropped it, the others would be committed and then read again.
     */
    List<SourceRecord> endOfPage(Position next) {
      return endsPages ? List.of(heartbeat(next)) : List.of();
    }

    private SourceRecord heartbeat(Position position) {
      Struct value =
          new Struct(SCHEMA)
              .put("connector", connector)
              .put("project", recordFactory.project())
              .put("resource", recordFactory.resource())
              .put("partition", recordFactory.toString())
              .put("completeUntil", Date.from(Instant.ofEpochMilli(position.completeUntil())));
      return recordFactory.heartbeat(
          topic, Change.of(connector + ": " + recordFactory, value), position);
    }
  }
}
