package io.cdfconnect.source.list;

import io.cdfconnect.common.api.TimeWindow;
import io.cdfconnect.common.config.KeyGroup;
import io.cdfconnect.source.feed.Feed;
import io.cdfconnect.source.feed.FeedContext;
import io.cdfconnect.source.feed.FeedPartition;
import io.cdfconnect.source.feed.Position;
import io.cdfconnect.source.feed.SourceKeys;
import java.util.List;
import org.apache.kafka.common.config.ConfigDef;

/**
 * A feed for resources that have no change log, whose changes are found by listing what was
 * recently updated. An implementation only says which listings a task reads.
 */
public interface ListFeed extends Feed {
  String SETTLE = "cdf.settle.ms";

  /** The listings of one task: see {@link FeedContext#share}. */
  List<? extends Listing<?>> listings(FeedContext context);

  /** Adds {@code cdf.settle.ms} to a group of the feed's own keys. */
  static void defineSettle(KeyGroup group) {
    group
        .key(SETTLE, ConfigDef.Type.LONG, "Settle period (ms)")
        .byDefault(120_000L)
        .atLeast(0)
        .define(
            "How long CDF may take to show a change in its lists. Everything is listed once more"
                + " when it is this old, and a change that shows later than that can be missed. A"
                + " restart repeats about this much of the feed.");
  }

  @Override
  default Kind kind() {
    return Kind.LIST;
  }

  @Override
  default List<? extends FeedPartition> partitions(FeedContext context) {
    List<? extends Listing<?>> listings = listings(context);
    long settleMs = context.config().getLong(SETTLE);
    MemoryBudget memory =
        new MemoryBudget(
            context.config().getLong(SourceKeys.BUFFER_BYTES) / Math.max(1, listings.size()));
    return listings.stream()
        .<FeedPartition>map(listing -> new ListPartition<>(listing, context, settleMs, memory))
        .toList();
  }

  @Override
  default void checkPosition(Position position) {
    if (position.requiredNumber(ListPartition.AFTER) < TimeWindow.BEGINNING) {
      throw new IllegalArgumentException(
          "\"%s\" must be a time in epoch milliseconds, or -1 for the beginning"
              .formatted(ListPartition.AFTER));
    }
  }
}
