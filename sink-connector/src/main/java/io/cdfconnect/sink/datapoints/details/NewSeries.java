package io.cdfconnect.sink.datapoints.details;

import io.cdfconnect.common.api.timeseries.SeriesId;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A series to create.
 *
 * @param values the text of each template that gave a value, by its key; for an asset or a property
 *     of a node, that text is JSON
 * @param faults why each of the others was left out, by its key
 */
public record NewSeries(
    SeriesId id, boolean isString, Map<String, String> values, Map<String, String> faults) {
  public boolean hasDetails() {
    return !values.isEmpty();
  }

  public NewSeries withoutDetails() {
    return new NewSeries(id, isString, Map.of(), Map.of());
  }

  @Nullable String get(String key) {
    return values.get(key);
  }

  /** CDF links only numeric series to its catalog. */
  @Nullable String unitExternalId() {
    return isString ? null : get(SeriesKeys.UNIT_EXTERNAL_ID);
  }

  /** The values of the keys with this beginning, by the rest of the key. */
  Map<String, String> named(String prefix) {
    Map<String, String> named = new TreeMap<>();
    values.forEach(
        (key, value) -> {
          if (key.startsWith(prefix)) {
            named.put(key.substring(prefix.length()), value);
          }
        });
    return named;
  }

  public boolean isNode() {
    return id instanceof SeriesId.Instance;
  }
}
