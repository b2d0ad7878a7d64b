package io.cdfconnect.sink.datapoints.sparkplug;

import io.cdfconnect.common.metrics.Counter;
import io.cdfconnect.common.metrics.TaskMetrics;
import io.cdfconnect.common.text.Once;
import io.cdfconnect.sink.mapping.convert.Excerpt;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Counts the metrics that give no point, and warns once of each datatype that no series holds. */
final class Skips {
  private static final Logger LOG = LoggerFactory.getLogger(Skips.class);

  private final TaskMetrics metrics;
  private final Once warned = new Once();
  private boolean counted;

  Skips(TaskMetrics metrics) {
    this.metrics = metrics;
  }

  void count() {
    metrics.add(Counter.SKIPS, 1);
    counted = true;
  }

  /** Whether anything has been counted since the last call. */
  boolean takeCounted() {
    boolean any = counted;
    counted = false;
    return any;
  }

  void warnOfType(int datatype, String externalId) {
    if (datatype != Datatypes.TEMPLATE && warned.first(Datatypes.name(datatype))) {
      LOG.warn(
          "Sparkplug metric {} is skipped, because a time series cannot hold the datatype {}."
              + " Further metrics of that type are only counted, as skips.",
          Excerpt.of(externalId),
          Datatypes.name(datatype));
    }
  }
}
