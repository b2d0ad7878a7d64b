package io.cdfconnect.source.properties;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.common.api.models.SyncPage;
import io.cdfconnect.common.client.FatalException;
import io.cdfconnect.common.client.RefusedException;
import io.cdfconnect.common.validation.Findings;
import io.cdfconnect.source.feed.GapCause;
import io.cdfconnect.source.feed.GapException;
import io.cdfconnect.source.feed.Position;
import io.cdfconnect.source.feed.SourceKeys;
import java.time.Duration;
import java.util.Locale;
import org.apache.kafka.common.config.AbstractConfig;

/**
 * Stores the cursor of an instances or records sync in a position, and decides whether a refused
 * sync is a gap or a mistake in the config.
 */
public final class SyncCursors {
  public static final String CURSOR = "cursor";

  /** How long CDF remembers a deleted instance or record. */
  public static final Duration DELETES_KEPT = Duration.ofDays(3);

  private SyncCursors() {}

  /** Has CDF judge {@code cdf.filter}, if it is set, by a sync that reads next to nothing. */
  public static void tryFilter(AbstractConfig config, Findings findings, Runnable sync) {
    try {
      SourceKeys.filter(config).ifPresent(filter -> sync.run());
    } catch (RefusedException e) {
      // A slow filter is not a wrong one.
      if (e.error().status() != 408) {
        findings.add(SourceKeys.FILTER, String.valueOf(e.getMessage()));
      }
    }
  }

  /** The position after a page. An empty page's cursor is kept too: it is the younger one. */
  public static Position after(Position from, SyncPage page) {
    return from.with(CURSOR, page.nextCursor());
  }

  /**
   * As {@link #after}, for a page in the order of change, which proves the feed complete up to its
   * oldest change. A feed that is always a little behind would otherwise age into a gap.
   */
  public static Position afterOrdered(Position from, SyncPage page) {
    long oldest = page.items().valueStream().mapToLong(SyncCursors::changeTime).min().orElse(0);
    return after(from, page).withCompleteUntil(Math.max(from.completeUntil(), oldest));
  }

  /**
   * Explains a refused sync: a {@link GapException} if it is about the cursor, else a {@link
   * FatalException}.
   *
   * @param expired the gap that an expired cursor is
   */
  public static RuntimeException explain(
      RefusedException refusal, Position from, GapCause expired) {
    String message = refusal.error().message().toLowerCase(Locale.ROOT);
    // "Cursorable" is about an index that a filter lacks.
    if (from.text(CURSOR).isPresent() && message.replace("cursorable", "").contains("cursor")) {
      return refused(message.contains("expired") ? expired : GapCause.REFUSED, refusal);
    }
    return new FatalException(refusal.getMessage() + ". Check cdf.filter and cdf.start.");
  }

  /** The gap that a refusal is, once the cursor is known to be its cause. */
  public static GapException refused(GapCause gap, RefusedException refusal) {
    return new GapException(gap, "CDF refused the cursor with " + refusal.error());
  }

  private static long changeTime(JsonNode item) {
    return item.path(item.hasNonNull("deletedTime") ? "deletedTime" : "lastUpdatedTime").asLong();
  }
}
