package io.cdfconnect.source.datapoints;

import io.cdfconnect.common.api.timeseries.HistoryApi;
import io.cdfconnect.common.api.timeseries.HistoryApi.Query;
import io.cdfconnect.source.feed.Position;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;

/**
 * Tracks which series still have history to be read, and stores that in a position. To keep the
 * offset within a few kilobytes, it stores the next timestamp only for the series being read (about
 * 100), and ranges of ids for those that wait.
 */
final class BackfillProgress {
  private static final String SETTING = "backfill";
  private static final String FROM = "backfillFrom";
  private static final String ACTIVE = "backfillActive";
  private static final String WAITING = "backfillWaiting";
  private static final String EVERY_ID = "1:" + Long.MAX_VALUE;
  private static final int MOST_SPANS = 100;

  private record Pair(long first, long second) {
    @Override
    public String toString() {
      return first + ":" + second;
    }
  }

  private final long from;
  private final NavigableSet<Long> members;
  private final NavigableSet<Long> waiting = new TreeSet<>();
  private final Map<Long, Query> active = new TreeMap<>();

  /** Takes a position that is {@link #started}. */
  BackfillProgress(Position position, Collection<Long> memberIds) {
    from = position.requiredNumber(FROM);
    members = new TreeSet<>(memberIds);
    for (Pair span : pairs(position, WAITING)) {
      waiting.addAll(members.subSet(span.first(), true, span.second(), true));
    }
    for (Pair series : pairs(position, ACTIVE)) {
      waiting.remove(series.first());
      active.put(series.first(), new Query(series.first(), series.second(), null));
    }
  }

  /** The position itself if it has a backfill with this setting; else with every member waiting. */
  static Position started(Position position, BackfillFrom setting, long now) {
    return position.text(SETTING).filter(setting.text()::equals).isPresent()
        ? position
        : again(
            position.with(SETTING, setting.text()).with(FROM, setting.timeAt().applyAsLong(now)));
  }

  /** Has every member wait again. */
  static Position again(Position position) {
    return position.without(ACTIVE).with(WAITING, EVERY_ID);
  }

  static Position strip(Position position) {
    return position.without(SETTING).without(FROM).without(ACTIVE).without(WAITING);
  }

  static void check(Position position) {
    if (position.text(SETTING).isPresent()) {
      position.requiredNumber(FROM);
    }
    pairs(position, ACTIVE);
    if (pairs(position, WAITING).stream().anyMatch(span -> span.first() > span.second())) {
      throw new IllegalArgumentException("a span in \"" + WAITING + "\" ends before it begins");
    }
  }

  int size() {
    return waiting.size() + active.size();
  }

  boolean contains(long id) {
    return active.containsKey(id) || waiting.contains(id);
  }

  boolean isMember(long id) {
    return members.contains(id);
  }

  void add(long id) {
    // A series that has since been deleted may be listed without its id.
    if (id > 0) {
      members.add(id);
      waiting.add(id);
    }
  }

  void remove(long id) {
    waiting.remove(id);
    active.remove(id);
  }

  void advance(Query next) {
    active.put(next.id(), next);
  }

  /** As many series as one request takes. */
  List<Query> next() {
    while (active.size() < HistoryApi.MAX_SERIES && !waiting.isEmpty()) {
      long id = waiting.first();
      waiting.remove(id);
      active.put(id, new Query(id, from, null));
    }
    return active.values().stream().limit(HistoryApi.MAX_SERIES).toList();
  }

  Position storeIn(Position position) {
    List<Pair> underWay = active.values().stream().map(q -> new Pair(q.id(), q.start())).toList();
    return with(with(position, ACTIVE, underWay), WAITING, spans());
  }

  /**
   * Each span is a run of waiting members. Too many runs are joined where the fewest members lie
   * between them; those would be read again after a restart, which repeats points but loses none.
   */
  private List<Pair> spans() {
    if (waiting.isEmpty()) {
      return List.of();
    }
    long[] ids = waiting.stream().mapToLong(Long::longValue).toArray();
    int[] between = new int[ids.length];
    int index = 0;
    for (long member : members.headSet(waiting.last(), false)) {
      if (member == ids[index]) {
        index++;
      } else if (index > 0 && !active.containsKey(member)) {
        between[index]++;
      }
    }
    int[] sorted = Arrays.stream(between).sorted().toArray();
    int joinedUpTo = sorted[Math.max(0, sorted.length - MOST_SPANS)];
    List<Pair> spans = new ArrayList<>();
    int start = 0;
    for (int i = 1; i <= ids.length; i++) {
      if (i == ids.length || between[i] > joinedUpTo) {
        spans.add(new Pair(ids[start], ids[i - 1]));
        start = i;
      }
    }
    return spans;
  }

  private static Position with(Position position, String field, List<Pair> pairs) {
    return pairs.isEmpty()
        ? position.without(field)
        : position.with(field, pairs.stream().map(Pair::toString).collect(Collectors.joining(",")));
  }

  private static List<Pair> pairs(Position position, String field) {
    List<Pair> pairs = new ArrayList<>();
    String text = position.text(field).orElse("");
    for (String pair : text.isEmpty() ? new String[0] : text.split(",", -1)) {
      if (!pair.matches("\\d+:-?\\d+")) {
        throw new IllegalArgumentException(
            "\"" + field + "\" must be pairs of whole numbers, such as 12:34,56:78");
      }
      int colon = pair.indexOf(':');
      pairs.add(
          new Pair(
              Long.parseLong(pair.substring(0, colon)), Long.parseLong(pair.substring(colon + 1))));
    }
    return pairs;
  }
}
