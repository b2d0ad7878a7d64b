package io.cdfconnect.source.list;

import io.cdfconnect.common.api.ListPage;
import io.cdfconnect.common.api.TimeWindow;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;

/**
 * One resource or table, as the list feed needs to know it. Several threads read it at once.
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

  /** Whether each strand comes oldest first. */
  boolean sorted();

  /** The most items that a page may hold. */
  int maxLimit();

  /** The most strands worth reading at once. */
  int maxStrands();

  /** Asks CDF for its time, in epoch milliseconds. */
  long askTime();

  ListPage<T> read(Strand strand, int limit);

  /** Converts a page's items, in order. It may call CDF, and does not hold up the next page. */
  List<Entry> entries(List<T> items);

  /** At most this many strands, which between them hold each item of the window once. */
  List<Strand> split(TimeWindow window, int strands);

  /** How many items the window holds, if CDF will say. */
  default OptionalLong count(TimeWindow window) {
    return OptionalLong.empty();
  }
}
