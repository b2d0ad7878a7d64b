package io.cdfconnect.sink.datapoints.details;

import io.cdfconnect.common.api.timeseries.SeriesId;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A series to create. */
public record NewSeries(SeriesId id, boolean isString, SeriesDetails details) {
  public boolean hasDetails() {
    return !details.values().isEmpty();
  }

  public NewSeries withoutDetails() {
    return new NewSeries(id, isString, SeriesDetails.NONE);
  }

  @Nullable String get(String key) {
    return details.values().get(key);
  }

  /** CDF links only numeric series to its catalog. */
  @Nullable String unitExternalId() {
    return isString ? null : get(SeriesKeys.UNIT_EXTERNAL_ID);
  }

  /** The values of the keys with this beginning, by the rest of the key. */
  Map<String, String> named(String prefix) {
    Map<String, String> named = new TreeMap<>();
    details
        .values()
        .forEach(
            (key, value) -> {
              if (key.startsWith(prefix)) {
                named.put(key.substring(prefix.length()), value);
              }
            });
    return named;
  }
}
