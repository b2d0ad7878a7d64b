package io.cdfconnect.source.polling;

import io.cdfconnect.common.client.CdfClient;
import io.cdfconnect.source.feed.Feed;
import io.cdfconnect.source.feed.FeedContext;
import io.cdfconnect.source.feed.FeedPartition;
import io.cdfconnect.source.feed.GapException;
import io.cdfconnect.source.feed.Page;
import io.cdfconnect.source.feed.Position;
import io.cdfconnect.source.feed.SourceKeys;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.connect.storage.OffsetStorageReader;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs the read loop of one partition until its thread is interrupted. The loop fetches a page,
 * checks for a gap, queues the page, sends a heartbeat if one is due, and rests when CDF has
 * nothing more.
 */
final class PartitionReader {
  private static final Logger log = LoggerFactory.getLogger(PartitionReader.class);
  private static final long UNKNOWN = Long.MAX_VALUE;

  private final Feed feed;
  private final FeedPartition partition;
  private final FeedContext context;
  private final CdfClient client;
  private final PageQueue queue;
  private final SourceRecordFactory recordFactory;
  private final StoredPositionReader stored;
  private final GapHandler gaps;
  private final CatchUpDetector catchUp = new CatchUpDetector();
  private final Heartbeats.Sender heartbeatSender;

  /** On CDF's clock. A list feed is up to date well before its stored position says so. */
  private volatile long upToDateAt = UNKNOWN;

  PartitionReader(
      Feed feed,
      FeedPartition partition,
      FeedContext context,
      OffsetStorageReader offsets,
      PageQueue queue,
      Heartbeats heartbeats) {
    this.feed = feed;
    this.partition = partition;
    this.context = context;
    this.client = context.client();
    this.queue = queue;
    this.recordFactory = new SourceRecordFactory(feed, partition, context);
    this.stored = new StoredPositionReader(feed, client.project(), offsets);
    this.gaps = new GapHandler(partition, recordFactory, context);
    this.heartbeatSender = heartbeats.sender(recordFactory, queue);
  }

  void run() throws InterruptedException {
    try (partition) {
      Position position = begin();
      upToDateAt = position.completeUntil();
      heartbeatSender.send(position);
      while (!Thread.currentThread().isInterrupted()) {
        try {
          position = readPage(position);
        } catch (GapException gap) {
          position = gaps.handle(gap, position);
          heartbeatSender.send(position);
        }
      }
    }
  }

  Duration lag() {
    return Duration.ofMillis(Math.max(0, client.now() - upToDateAt));
  }

  private Position begin() {
    Optional<Position> resumed = partition.resume(stored);
    if (resumed.isEmpty()) {
      log.info("Starting {} at {}", recordFactory, context.config().getString(SourceKeys.START));
      return partition.pin(SourceKeys.start(context.config()));
    }
    Position position = OffsetFormat.withoutQuery(resumed.get());
    log.info(
        "Resuming {}, complete until {}",
        recordFactory,
        Instant.ofEpochMilli(position.completeUntil()));
    Optional<Position> unread = partition.restartIfUnread(position);
    if (unread.isPresent()) {
      return unread.get();
    }
    boolean sameQuery =
        OffsetFormat.queryOf(resumed.get()).map(recordFactory.query()::equals).orElse(true);
    return sameQuery ? position : gaps.handle(GapHandler.queryChanged(), position);
  }

  private Position readPage(Position from) throws InterruptedException {
    long began = System.nanoTime();
    long asked = client.now();
    Page page = partition.fetch(from);
    // After the fetch, because it may have waited out days of outage, and it tells CDF's clock.
    gaps.checkAge(from);
    long answered = client.now();
    Position next = page.next();
    if (page.caughtUp() && feed.kind() == Feed.Kind.CURSOR) {
      next = next.withCompleteUntil(Math.max(next.completeUntil(), Math.min(asked, answered)));
    }
    if (!page.changes().isEmpty()) {
      queue.putPage(
          recordFactory.records(page.changes(), from, next),
          heartbeatSender.endOfPage(next),
          page.bytes());
    }
    upToDateAt = page.caughtUp() ? answered : Math.max(upToDateAt, next.completeUntil());
    heartbeatSender.sendIfDue(next);
    logProgress(page, next);
    if (page.caughtUp()) {
      // Cognite asks clients to rest once they have caught up. A long poll's wait counts as rest.
      Duration configured = Duration.ofMillis(context.config().getLong(SourceKeys.POLL_INTERVAL));
      Duration rest = partition.pollInterval(configured).minusNanos(System.nanoTime() - began);
      TimeUnit.MILLISECONDS.sleep(rest.plusNanos(999_999).toMillis());
    }
    return next;
  }

  private void logProgress(Page page, Position next) {
    String load = partition.progress();
    if (catchUp.isBehind(page.caughtUp(), !load.isEmpty(), lag())) {
      String detail =
          load.isEmpty()
              ? " is complete until " + Instant.ofEpochMilli(next.completeUntil())
              : ": " + load;
      context.runtime().progress().behind(() -> recordFactory + detail);
    }
  }
}
