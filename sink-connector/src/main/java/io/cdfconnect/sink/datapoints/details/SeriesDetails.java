package io.cdfconnect.sink.datapoints.details;

import java.util.List;
import java.util.Map;

/**
 * What the {@code cdf.series.*} templates gave for one series, kept in case it has to be created.
 *
 * @param values the text of each template that gave a value, by its key; for an asset or a property
 *     of a node, that text is JSON
 * @param faults why each of the others was left out, by its key
 */
public record SeriesDetails(Map<String, String> values, Map<String, String> faults) {
  public static final SeriesDetails NONE = new SeriesDetails(Map.of(), Map.of());

  /** An estimate of the heap that it keeps alive. The keys are shared by all series. */
  public int heapBytes() {
    int bytes = 0;
    for (Map<String, String> texts : List.of(values, faults)) {
      for (String text : texts.values()) {
        bytes += 56 + text.length();
      }
    }
    return bytes == 0 ? 0 : 64 + bytes;
  }
}
