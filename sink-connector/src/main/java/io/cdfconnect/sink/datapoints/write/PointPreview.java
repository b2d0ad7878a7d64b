package io.cdfconnect.sink.datapoints.write;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.common.api.timeseries.SeriesId;
import io.cdfconnect.common.api.timeseries.TimeSeriesApi;
import io.cdfconnect.common.json.Json;
import io.cdfconnect.common.model.InstanceId;
import io.cdfconnect.sink.datapoints.status.Status;
import io.cdfconnect.sink.spi.Preview;
import org.jspecify.annotations.Nullable;

/** Shows points and deletes as they would be sent to a series that is created for them. */
final class PointPreview {
  private PointPreview() {}

  static Preview of(Point point) {
    ObjectNode fields = series(point.identity()).put("time", Preview.time(point.timestamp));
    boolean asText = point.asksForStrings();
    if (!point.hasValue()) {
      fields.putNull("value");
    } else if (asText || !point.fitsNumericSeries()) {
      fields.put("value", point.text());
    } else {
      fields.put("value", point.number);
    }
    Status status = asText ? point.status : point.statusAsNumber();
    fields.put("status", (status == null ? Status.GOOD : status).toString());
    return new Preview("insert", fields, warning(point, asText));
  }

  static Preview of(TimeSeriesApi.Range range) {
    ObjectNode fields = series(range.series()).put("time", Preview.time(range.begin()));
    if (range.end() - 1 != range.begin()) {
      fields.put("exclusiveEnd", Preview.time(range.end()));
    }
    return new Preview("delete", fields);
  }

  private static @Nullable String warning(Point point, boolean asText) {
    String reason = null;
    if (!asText && !point.fitsNumericSeries()) {
      reason = point.misfit().getMessage();
    } else if (!point.tellsType()) {
      reason = point.doubt();
    }
    return reason == null
        ? null
        : "This is a bad message unless the series already exists and holds strings. " + reason;
  }

  private static ObjectNode series(SeriesId id) {
    if (id instanceof SeriesId.Instance instance) {
      InstanceId node = instance.node();
      return Json.object().put("space", node.space()).put("series", node.externalId());
    }
    return id instanceof SeriesId.External external
        ? Json.object().put("series", external.externalId())
        : id.toJson();
  }
}
