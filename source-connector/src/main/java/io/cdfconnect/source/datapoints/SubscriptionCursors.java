package io.cdfconnect.source.datapoints;

import io.cdfconnect.common.api.timeseries.SubscriptionsApi;
import io.cdfconnect.source.feed.Position;
import io.cdfconnect.source.feed.StoredPositions;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Stores subscription cursors in a position, and reads them back. A position covers one partition
 * of the subscription, or all of them while a backfill is configured.
 */
record SubscriptionCursors(String subscription, List<Integer> partitions) {
  private static final String CURSOR = "cursor";

  /** The subscription's creation time. */
  private static final String CREATED = "created";

  /** Where a partition without a cursor begins. */
  private static final String SINCE = "since";

  /** Present until the first catch-up ends. */
  private static final String FIRST_READ = "firstRead";

  /** Counts the handovers between reading the partitions apart and together. */
  private static final String GENERATION = "generation";

  private static final long RETENTION_MS = SubscriptionsApi.RETENTION.toMillis();
  private static final long LONGEST_PAUSE_MS = Duration.ofHours(1).toMillis();

  static void check(Position position) {
    List.of(CREATED, SINCE, FIRST_READ, GENERATION).forEach(position::number);
    List<String> cursors = cursorFields(position);
    cursors.forEach(position::text);
    if (cursors.isEmpty() && position.number(SINCE).isEmpty()) {
      throw new IllegalArgumentException(
          "it needs a \"cursor\", or \"since\" with a time in epoch milliseconds");
    }
  }

  static Optional<Long> created(Position position) {
    return position.number(CREATED);
  }

  /** A position with the same other fields that reads from a time instead of from cursors. */
  static Position since(Position base, long time, long created, long now) {
    long since = Math.max(time, created);
    return outrunExpiry(
        withoutCursors(base)
            .with(CREATED, created)
            .with(SINCE, since)
            .with(FIRST_READ, now)
            .withCompleteUntil(since),
        now);
  }

  /**
   * An expired position whose loss is accepted. Its cursors now stand before the oldest changes,
   * which are the next to expire, just as in a first read.
   */
  static Position afterExpiry(Position stale, long now) {
    return outrunExpiry(stale.with(SINCE, readUpTo(stale)).with(FIRST_READ, now), now);
  }

  /** The time before which a position has left nothing unread. */
  static long readUpTo(Position position) {
    return position.number(SINCE).orElse(position.completeUntil());
  }

  Map<String, String> name() {
    return name(partitions.size() == 1 ? partitions.get(0).toString() : "all");
  }

  /** The cursors of those partitions that have one. */
  Map<Integer, String> in(Position position) {
    Map<Integer, String> cursors = new HashMap<>();
    for (int partition : partitions) {
      position.text(field(partition)).ifPresent(cursor -> cursors.put(partition, cursor));
    }
    return cursors;
  }

  /** The time at which partitions without a cursor begin, unless that is their oldest change. */
  Optional<Long> start(Position position, long now) {
    long oldest = Math.max(created(position).orElse(0L), now - RETENTION_MS);
    return position
        .number(SINCE)
        .filter(since -> in(position).size() < partitions.size() && since > oldest);
  }

  Position advance(
      Position position, Map<Integer, String> cursors, boolean caughtUp, long created, long now) {
    Position next = position.with(CREATED, created);
    for (Map.Entry<Integer, String> cursor : cursors.entrySet()) {
      next = next.with(field(cursor.getKey()), cursor.getValue());
    }
    return caughtUp ? next.without(SINCE).without(FIRST_READ) : outrunExpiry(next, now);
  }

  /**
   * Finds the newest stored place of these partitions. Turning a backfill on or off changes the
   * name that they are stored under, and must neither lose nor repeat a change.
   */
  Optional<Position> resume(StoredPositions stored) {
    Optional<Position> together = stored.of(name("all"));
    Map<Integer, Position> apart = new HashMap<>();
    for (int partition : partitions) {
      stored
          .of(name(Integer.toString(partition)))
          .filter(own -> together.isEmpty() || generation(own) > generation(together.get()))
          .ifPresent(own -> apart.put(partition, own));
    }
    if (partitions.size() == 1) {
      int partition = partitions.get(0);
      return Optional.ofNullable(apart.get(partition))
          .or(() -> together.map(all -> part(all, partition)));
    }
    if (apart.isEmpty()) {
      return together;
    }
    together.ifPresent(all -> partitions.forEach(p -> apart.putIfAbsent(p, part(all, p))));
    return Optional.of(join(apart));
  }

  private static Position part(Position all, int partition) {
    Position part =
        BackfillProgress.strip(withoutCursors(all)).with(GENERATION, generation(all) + 1);
    return all.text(CURSOR + "." + partition).map(c -> part.with(CURSOR, c)).orElse(part);
  }

  private Position join(Map<Integer, Position> apart) {
    Position slowest =
        apart.values().stream()
            .min((a, b) -> Long.compare(a.completeUntil(), b.completeUntil()))
            .orElseThrow();
    long generation =
        apart.values().stream().mapToLong(SubscriptionCursors::generation).max().orElseThrow();
    // A partition that never stored a position is read from its start.
    long since =
        apart.size() < partitions.size()
            ? 0
            : apart.values().stream().mapToLong(SubscriptionCursors::readUpTo).min().orElseThrow();
    Position all = withoutCursors(slowest).with(GENERATION, generation + 1).with(SINCE, since);
    for (Map.Entry<Integer, Position> own : apart.entrySet()) {
      Optional<String> cursor = own.getValue().text(CURSOR);
      all = cursor.isPresent() ? all.with(field(own.getKey()), cursor.get()) : all;
    }
    return all;
  }

  /**
   * A first read may begin with changes that are about to expire, and a cursor does not tell its
   * age. Reading without a long pause is taken to stay ahead of their expiry; after that, the seven
   * days count from the first read.
   */
  private static Position outrunExpiry(Position position, long now) {
    return position
        .number(FIRST_READ)
        .map(first -> Math.min(first, now - RETENTION_MS + LONGEST_PAUSE_MS))
        .filter(safe -> safe > position.completeUntil())
        .map(position::withCompleteUntil)
        .orElse(position);
  }

  private Map<String, String> name(String partition) {
    return Map.of("subscription", subscription, "partition", partition);
  }

  private String field(int partition) {
    return partitions.size() == 1 ? CURSOR : CURSOR + "." + partition;
  }

  private static long generation(Position position) {
    return position.number(GENERATION).orElse(0L);
  }

  private static List<String> cursorFields(Position position) {
    return position.values().keySet().stream().filter(field -> field.startsWith(CURSOR)).toList();
  }

  private static Position withoutCursors(Position position) {
    Position rest = position;
    for (String field : cursorFields(position)) {
      rest = rest.without(field);
    }
    return rest;
  }
}
