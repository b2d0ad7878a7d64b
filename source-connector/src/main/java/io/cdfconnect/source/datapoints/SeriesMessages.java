package io.cdfconnect.source.datapoints;

import io.cdfconnect.common.api.timeseries.SeriesUpdate.Point;
import io.cdfconnect.common.api.timeseries.SeriesUpdate.Range;
import io.cdfconnect.common.api.timeseries.SeriesUpdate.Series;
import io.cdfconnect.common.api.timeseries.SeriesUpdate.Status;
import io.cdfconnect.common.model.InstanceId;
import io.cdfconnect.source.feed.Change;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Date;
import java.util.List;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.Struct;
import org.jspecify.annotations.Nullable;

/** Builds the messages of one series, which share its key and ids. */
final class SeriesMessages {
  private final Series series;
  private final String key;

  /** Boxed once, for all the messages. */
  private final Long id;

  private final @Nullable Struct instanceId;

  SeriesMessages(Series series) {
    this.series = series;
    this.key = series.name();
    this.id = series.id();
    InstanceId instance = series.instanceId();
    this.instanceId =
        instance == null
            ? null
            : new Struct(DatapointSchemas.INSTANCE_ID)
                .put("space", instance.space())
                .put("externalId", instance.externalId());
  }

  Change point(Point point) {
    return Change.of(key, withReading(message(DatapointSchemas.POINT, "upsert"), point));
  }

  Change batch(List<Point> points) {
    List<Struct> elements = new ArrayList<>(points.size());
    for (Point point : points) {
      elements.add(withReading(new Struct(DatapointSchemas.BATCH_ELEMENT), point));
    }
    return Change.of(key, message(DatapointSchemas.BATCH, "upsert").put("datapoints", elements));
  }

  Change delete(Schema schema, Range range) {
    return Change.of(
        key,
        message(schema, "delete")
            .put("timestamp", time(range.start()))
            .put("exclusiveEnd", time(range.end())));
  }

  // Each put looks its field up and checks the value, so nulls are left unset.
  private Struct message(Schema schema, String op) {
    Struct message =
        new Struct(schema).put("op", op).put("id", id).put("isString", series.isString());
    if (series.externalId() != null) {
      message.put("externalId", series.externalId());
    }
    if (instanceId != null) {
      message.put("instanceId", instanceId);
    }
    return message;
  }

  private static Struct withReading(Struct struct, Point point) {
    struct.put("timestamp", time(point.timestamp()));
    if (point.number() != null) {
      struct.put("value", point.number());
    }
    if (point.text() != null) {
      struct.put("stringValue", point.text());
    }
    Status status = point.status();
    if (status != null) {
      struct.put(
          "status",
          new Struct(DatapointSchemas.STATUS)
              .put("code", status.code())
              .put("symbol", status.symbol()));
    }
    return struct;
  }

  private static Date time(long millis) {
    return Date.from(Instant.ofEpochMilli(millis));
  }
}
