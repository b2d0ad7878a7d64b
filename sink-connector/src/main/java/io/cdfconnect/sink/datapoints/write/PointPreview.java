package io.cdfconnect.sink.datapoints.write;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.common.api.timeseries.SeriesId;
import io.cdfconnect.common.json.Json;
import io.cdfconnect.common.model.InstanceId;
import io.cdfconnect.sink.datapoints.details.NewSeries;
import io.cdfconnect.sink.datapoints.status.Status;
import io.cdfconnect.sink.spi.Preview;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Shows points as they would be sent if no series existed yet, so the first point sets its type.
 */
final class PointPreview {
  private final Map<SeriesId, Boolean> holdsStrings = new HashMap<>();

  Supplier<Preview> of(Point point) {
    if (point.tellsType()) {
      holdsStrings.putIfAbsent(point.identity(), point.asksForStrings());
    }
    return () -> ofPoint(point);
  }

  private Preview ofPoint(Point point) {
    ObjectNode fields = series(point.identity()).put("time", Preview.time(point.timestamp));
    boolean asText = holdsStrings.getOrDefault(point.identity(), false);
    if (!point.hasValue()) {
      fields.putNull("value");
    } else if (asText || !point.fitsNumericSeries()) {
      fields.put("value", point.text());
    } else {
      fields.put("value", point.number);
    }
    Status status = asText ? point.status : point.statusAsNumber();
    fields.put("status", (status == null ? Status.GOOD : status).toString());
    NewSeries details = point.series.details().toNewSeries(point.identity(), asText);
    new TreeMap<>(details.values())
        .forEach(
            (key, text) ->
                fields.withObjectProperty("newSeries").put(key.replace("cdf.series.", ""), text));
    List<String> warnings = new ArrayList<>();
    new TreeMap<>(details.faults())
        .forEach(
            (key, fault) ->
                warnings.add("A new series would be created without " + key + ". " + fault));
    return new Preview("insert", fields, warnings, asText ? null : refusal(point));
  }

  static Preview of(DatapointDeleteWriter.Delete delete) {
    ObjectNode fields = series(delete.identity()).put("time", Preview.time(delete.first()));
    if (delete.last() != delete.first()) {
      fields.put("exclusiveEnd", Preview.time(delete.last() + 1));
    }
    return new Preview("delete", fields);
  }

  private @Nullable String refusal(Point point) {
    if (point.fitsNumericSeries()) {
      return null;
    }
    String reason =
        holdsStrings.containsKey(point.identity()) ? point.misfit().getMessage() : point.doubt();
    return reason + " A series that exists already and holds strings would take this value.";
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
