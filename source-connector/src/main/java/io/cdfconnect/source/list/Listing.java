package io.cdfconnect.source.list;

import io.cdfconnect.common.api.ListPage;
import io.cdfconnect.common.api.TimeWindow;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;

/**
 * Lists one resource type or RAW table for a list feed. Several threads call it at once.
 *
 * @param <T> an item as CDF lists it
 */
public interface Listing<T> {

  /** Names its position in Connect's offsets. */
  Map<String, String> name();

  /** For the {@code cdf.resource} header and for messages. */
  String resource();

  /** What stands for the feed's variable in {@code kafka.topic}. */
  default String topicPart() {
    return resource();
  }

  /** Whether each split comes oldest first. */
  boolean sorted();

  /** The most items that a page may hold. */
  int maxLimit();

  /** The most splits worth reading at once. */
  int maxSplits();

  /** Asks CDF for its time, in epoch milliseconds. */
  long askTime();

  ListPage<T> read(ListSplit split, int limit);

  /** Converts a page's items, in order. It may call CDF, and does not hold up the next page. */
  List<ListedItem> convert(List<T> items);

  /** At most this many splits, which between them hold each item of the window once. */
  List<ListSplit> split(TimeWindow window, int splits);

  /** How many items the window holds, if CDF will say. */
  default OptionalLong count(TimeWindow window) {
    return OptionalLong.empty();
  }
}
