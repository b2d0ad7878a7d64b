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
import org.apache.kafka.connect.storage.OffsetStorageReader;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads one partition into the queue, page after page, until its thread is interrupted. */
final class PartitionReader {
  private static final Logger log = LoggerFactory.getLogger(PartitionReader.class);
  private static final long UNKNOWN = Long.MAX_VALUE;

  private final Feed feed;
  private final FeedPartition partition;
  private final FeedContext context;
  private final CdfClient client;
  private final PageQueue queue;
  private final Origin origin;
  private final StoredOffsets stored;
  private final Gaps gaps;
  private final Heartbeats.Pulse pulse;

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
    this.origin = new Origin(feed, partition, context);
    this.stored = new StoredOffsets(feed, client.project(), offsets);
    this.gaps = new Gaps(partition, origin, context);
    this.pulse = heartbeats.pulse(origin, queue);
  }

  void run() throws InterruptedException {
    try (partition) {
      Position position = begin();
      upToDateAt = position.completeUntil();
      pulse.beat(position);
      while (!Thread.currentThread().isInterrupted()) {
        try {
          position = readPage(position);
        } catch (GapException gap) {
          position = gaps.settle(gap, position);
          pulse.beat(position);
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
      log.info("Starting {} at {}", origin, context.config().getString(SourceKeys.START));
      return partition.pin(SourceKeys.start(context.config()));
    }
    Position position = Offsets.withoutQuery(resumed.get());
    log.info(
        "Resuming {}, complete until {}", origin, Instant.ofEpochMilli(position.completeUntil()));
    boolean sameQuery = Offsets.queryOf(resumed.get()).map(origin.query()::equals).orElse(true);
    return sameQuery ? position : gaps.settle(Gaps.queryChanged(), position);
  }

  private Position readPage(Position from) throws InterruptedException {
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
          origin.records(page.changes(), from, next), pulse.endOfPage(next), page.bytes());
    }
    upToDateAt = page.caughtUp() ? answered : Math.max(upToDateAt, next.completeUntil());
    pulse.beatIfDue(next);
    logProgress(page, next);
    if (page.caughtUp() && !partition.longPolls()) {
      Thread.sleep(context.config().getLong(SourceKeys.POLL_INTERVAL));
    }
    return next;
  }

  private void logProgress(Page page, Position next) {
    String load = partition.progress();
    if (!load.isEmpty()) {
      context.runtime().progress().behind(() -> origin + ": " + load);
    } else if (!page.caughtUp()) {
      Instant complete = Instant.ofEpochMilli(next.completeUntil());
      context.runtime().progress().behind(() -> origin + " is complete until " + complete);
    }
  }
}
