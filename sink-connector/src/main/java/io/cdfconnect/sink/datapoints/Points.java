package io.cdfconnect.sink.datapoints;

import io.cdfconnect.common.api.SeriesId;
import io.cdfconnect.sink.pipeline.Write;
import java.util.List;

/** Points for one series from one message, in the message's order. */
sealed interface Points extends Write permits Point, Run {

  @Override
  SeriesId identity();

  void addTo(List<Point> points);

  @Override
  default int identityBytes() {
    return InsertRequest.maxBytes(identity());
  }
}
