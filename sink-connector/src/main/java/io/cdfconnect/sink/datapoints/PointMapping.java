package io.cdfconnect.sink.datapoints;

import static io.cdfconnect.sink.datapoints.DatapointsConfig.STATUS;
import static io.cdfconnect.sink.datapoints.DatapointsConfig.TIMESTAMP;
import static io.cdfconnect.sink.datapoints.DatapointsConfig.VALUE;
import static io.cdfconnect.sink.datapoints.DatapointsConfig.VALUE_FIELDS;

import io.cdfconnect.common.api.timeseries.SeriesId;
import io.cdfconnect.common.api.timeseries.TimeSeriesApi;
import io.cdfconnect.sink.mapping.Fields;
import io.cdfconnect.sink.mapping.MappingKeys;
import io.cdfconnect.sink.mapping.Origin;
import io.cdfconnect.sink.mapping.Template;
import io.cdfconnect.sink.mapping.Timestamps;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Finds a reading's time, value and status. */
final class PointMapping {
  private static final Instant FIRST = Instant.parse("1900-01-01T00:00:00Z");
  private static final Instant END = Instant.parse("2100-01-01T00:00:00Z");
  private static final long END_MILLIS = END.toEpochMilli();
  private static final Origin EXCLUSIVE_END = new Origin("exclusiveEnd", null);

  private final Timestamps timestamps;
  private final @Nullable Template timestamp;
  private final @Nullable Template value;
  private final @Nullable Template status;
  private final boolean readsStatus;
  private final Origin timestampOrigin;
  private final Origin statusOrigin;
  final Origin valueOrigin;

  PointMapping(DatapointsConfig config) {
    timestamps = new Timestamps(config.config());
    timestamp = config.template(TIMESTAMP);
    value = config.template(VALUE);
    status = config.template(STATUS);
    readsStatus = config.readsStatus();
    timestampOrigin = timestamp == null ? new Origin("timestamp", TIMESTAMP) : timestamp.origin();
    valueOrigin = value == null ? new Origin("value", VALUE) : value.origin();
    statusOrigin = status == null ? new Origin("status", STATUS) : status.origin();
  }

  Instant time(Reading reading) {
    Object given = givenTime(reading);
    Instant time = timestamps.instant(given, reading.item(), timestampOrigin);
    if (time.isBefore(FIRST) || !time.isBefore(END)) {
      throw timestampOrigin.refuse(
          given,
          "a time in the years 1900 to 2099, but it reads as " + time,
          "Correct the message, or set " + MappingKeys.TIMESTAMP_UNIT);
    }
    return time;
  }

  /** What a range delete removes. Without an end it is the one point. */
  TimeSeriesApi.Range range(SeriesId series, Reading reading) {
    long begin = timestamps.millis(givenTime(reading), reading.item(), timestampOrigin);
    Object givenEnd = reading.get(Reading.EXCLUSIVE_END);
    long end =
        Fields.isGiven(givenEnd)
            ? timestamps.millis(givenEnd, reading.item(), EXCLUSIVE_END)
            : begin + 1;
    // CDF refuses a range that reaches outside its two centuries, though it holds no more points.
    long from = Math.max(begin, FIRST.toEpochMilli());
    long to = Math.min(end, END_MILLIS);
    if (to <= from) {
      throw EXCLUSIVE_END.refuse(givenEnd, "the end of a range with some time in 1900 to 2099");
    }
    return new TimeSeriesApi.Range(series, from, to);
  }

  @Nullable Status status(Reading reading) {
    if (!readsStatus) {
      return null;
    }
    return Status.read(
        status == null ? reading.get(Reading.STATUS) : status.find(reading.item()), statusOrigin);
  }

  @Nullable Object value(Reading reading, @Nullable Status status) {
    Object found = value == null ? valueByDefault(reading) : value.find(reading.item());
    if (!Fields.isAbsent(found)) {
      return found;
    }
    if (status == null || !status.isBad()) {
      throw valueOrigin.refuse(
          found,
          "a value, unless the status is Bad",
          "Set %s to say where it is, such as ${item.reading}, or %s for a wide row"
              .formatted(VALUE, VALUE_FIELDS));
    }
    return null;
  }

  private Object givenTime(Reading reading) {
    Object given =
        timestamp == null ? reading.get(Reading.TIMESTAMP) : timestamp.find(reading.item());
    if (given == null || Fields.isAbsent(given)) {
      throw timestampOrigin.refuse(
          given,
          "the point's time",
          "Set " + TIMESTAMP + " to say where it is, or to ${timestamp} for Kafka's timestamp");
    }
    return given;
  }

  private static @Nullable Object valueByDefault(Reading reading) {
    Object own = reading.get(Reading.VALUE);
    if (Fields.isGiven(own)) {
      return own;
    }
    Object data = reading.item().data();
    if (!Fields.isObject(data)) {
      return data;
    }
    Object text = reading.get(Reading.STRING_VALUE);
    return Fields.isAbsent(text) ? own : text;
  }
}
