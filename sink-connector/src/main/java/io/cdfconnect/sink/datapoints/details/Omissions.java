package io.cdfconnect.sink.datapoints.details;

import io.cdfconnect.common.text.Once;
import io.cdfconnect.common.text.Text;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Warns of what a new series is created without. Many series can share a cause: it is told once.
 */
final class Omissions {
  private static final Logger LOG = LoggerFactory.getLogger(Omissions.class);

  private final Once once = new Once();

  /** Tells of the templates whose values were unfit. */
  void faults(NewSeries series) {
    series.faults().forEach((key, reason) -> warn(series, key, reason));
  }

  /** Tells of a link whose target, a {@code kind} such as an asset, CDF did not show. */
  void unknown(NewSeries series, String key, String kind, Object target) {
    warn(
        series,
        key,
        "CDF has no %s %s, or the login may not read it."
            .formatted(kind, Text.quote(target.toString())));
  }

  private void warn(NewSeries series, String key, String reason) {
    if (once.first(key + reason)) {
      LOG.warn(
          "The time series {} is created without what {} gives, as is any other with the same"
              + " cause. Its readings are still written. {}",
          series.id(),
          key,
          reason);
    }
  }
}
