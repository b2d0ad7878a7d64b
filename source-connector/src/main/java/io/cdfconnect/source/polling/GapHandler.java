package io.cdfconnect.source.polling;

import io.cdfconnect.common.client.FatalException;
import io.cdfconnect.common.config.Choices;
import io.cdfconnect.common.metrics.Counter;
import io.cdfconnect.source.feed.FeedContext;
import io.cdfconnect.source.feed.FeedPartition;
import io.cdfconnect.source.feed.GapCause;
import io.cdfconnect.source.feed.GapException;
import io.cdfconnect.source.feed.Position;
import io.cdfconnect.source.feed.SourceKeys;
import io.cdfconnect.source.feed.SourceKeys.OnGap;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Notices when a partition may have missed changes, and then fails, continues or reads again from
 * the start, as {@code cdf.on.gap} says.
 */
final class GapHandler {
  private static final Logger log = LoggerFactory.getLogger(GapHandler.class);

  /** A position can be under another query, too old and refused, one after the other. */
  private static final int MOST_IN_A_ROW = GapCause.values().length;

  private final FeedPartition partition;
  private final SourceRecordFactory recordFactory;
  private final FeedContext context;
  private int inARow;

  GapHandler(FeedPartition partition, SourceRecordFactory recordFactory, FeedContext context) {
    this.partition = partition;
    this.recordFactory = recordFactory;
    this.context = context;
  }

  static GapException queryChanged() {
    return new GapException(
        GapCause.QUERY_CHANGED,
        "the filter or what is selected has changed since the stored position");
  }

  /** Judges the position that a page was just read from. CDF itself may not mention the loss. */
  void checkAge(Position from) {
    Optional<Duration> retention = partition.retention();
    if (retention.isPresent() && from.completeUntil() < oldestKept(retention.get())) {
      throw new GapException(
          GapCause.EXPIRED,
          "the position is older than the %d days for which CDF keeps changes"
              .formatted(retention.get().toDays()));
    }
    inARow = 0;
  }

  /** Returns the position to go on from, or fails the task. */
  Position handle(GapException found, Position stale) {
    String what =
        "Gap in %s: %s. %s".formatted(recordFactory, found.getMessage(), loss(found, stale));
    OnGap choice = Choices.get(context.config(), SourceKeys.ON_GAP, OnGap.class);
    if (choice == OnGap.FAIL) {
      throw new FatalException(
          what
              + " Set cdf.on.gap=continue to accept the loss and go on, or cdf.on.gap=resync to"
              + " read again from the start.");
    }
    if (++inARow > MOST_IN_A_ROW) {
      throw new FatalException(what + " CDF refuses new positions too, so cdf.on.gap cannot help.");
    }
    context.metrics().add(Counter.GAPS, 1);
    if (choice == OnGap.RESYNC) {
      log.warn("{} Reading again from the start, as cdf.on.gap=resync.", what);
      return partition.resync(stale);
    }
    log.warn("{} Going on without them, as cdf.on.gap=continue.", what);
    Position next = partition.continueAfter(found.gap(), stale);
    boolean stillExpired =
        found.gap() == GapCause.EXPIRED && next.completeUntil() == stale.completeUntil();
    return stillExpired ? next.withCompleteUntil(context.client().now()) : next;
  }

  private String loss(GapException found, Position stale) {
    Instant complete = Instant.ofEpochMilli(stale.completeUntil());
    if (found.gap() == GapCause.QUERY_CHANGED) {
      return "Changes before %s that are selected only now are missing.".formatted(complete);
    }
    long until =
        partition
            .retention()
            .map(this::oldestKept)
            .filter(oldest -> found.gap() == GapCause.EXPIRED && oldest > stale.completeUntil())
            .orElseGet(context.client()::now);
    return "Changes from %s to %s may be missing.".formatted(complete, Instant.ofEpochMilli(until));
  }

  private long oldestKept(Duration retention) {
    return context.client().now() - retention.toMillis();
  }
}
