package io.cdfconnect.sink.datapoints;

import static io.cdfconnect.sink.datapoints.config.DatapointsConfig.STATUS;
import static io.cdfconnect.sink.datapoints.config.DatapointsConfig.TIMESTAMP;
import static io.cdfconnect.sink.datapoints.config.DatapointsConfig.VALUE;
import static io.cdfconnect.sink.datapoints.config.DatapointsConfig.VALUE_FIELDS;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import io.cdfconnect.common.api.timeseries.SeriesId;
import io.cdfconnect.common.api.timeseries.TimeSeriesApi;
import io.cdfconnect.sink.datapoints.config.DatapointsConfig;
import io.cdfconnect.sink.datapoints.status.Status;
import io.cdfconnect.sink.datapoints.status.StatusReader;
import io.cdfconnect.sink.mapping.convert.Fields;
import io.cdfconnect.sink.mapping.convert.Origin;
import io.cdfconnect.sink.mapping.template.Template;
import io.cdfconnect.sink.mapping.time.Timestamps;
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
  private final StatusReader statuses;
  final Origin valueOrigin;

  PointMapping(DatapointsConfig config) {
    timestamps = new Timestamps(config.config());
    timestamp = config.template(TIMESTAMP);
    value = config.template(VALUE);
    status = config.template(STATUS);
    readsStatus = config.readsStatus();
    timestampOrigin = timestamp == null ? new Origin("timestamp", TIMESTAMP) : timestamp.origin();
    valueOrigin = value == null ? new Origin("value", VALUE) : value.origin();
    statuses = config.statusReader(status == null ? new Origin("status", STATUS) : status.origin());
  }

  Instant time(Reading reading) {
    JsonNode given = givenTime(reading);
    Instant time = timestamps.instant(given, reading.item(), timestampOrigin);
    if (time.isBefore(FIRST) || !time.isBefore(END)) {
      throw timestampOrigin.refuse(
          given,
          "a time in the years 1900 to 2099, but it reads as " + time,
          "Correct the message" + Timestamps.unitAdvice(given));
    }
    return time;
  }

  /** What a range delete removes. Without an end it is the one point. */
  TimeSeriesApi.Range range(SeriesId series, Reading reading) {
    long begin = timestamps.millis(givenTime(reading), reading.item(), timestampOrigin);
    JsonNode givenEnd = reading.get(Reading.EXCLUSIVE_END);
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
    return statuses.read(
        status == null ? reading.get(Reading.STATUS) : status.find(reading.item()));
  }

  JsonNode value(Reading reading, @Nullable Status status) {
    if (value == null) {
      ProtobufDefaults.requireKnownValue(reading, status);
    }
    JsonNode found = value == null ? valueByDefault(reading) : value.find(reading.item());
    if (!found.isMissingNode()) {
      return found;
    }
    if (status == null || !status.isBad()) {
      throw valueOrigin.refuse(
          found,
          "a value, unless the status is Bad",
          "Set %s to say where it is, such as ${item.reading}, or %s for a wide row"
              .formatted(VALUE, VALUE_FIELDS));
    }
    return NullNode.getInstance();
  }

  /** Whether the mapping finds a value that is not null in this reading. */
  boolean hasValue(Reading reading) {
    return Fields.isGiven(value == null ? valueByDefault(reading) : value.peek(reading.item()));
  }

  /** The object that holds the value, if a template takes that from elsewhere than the item. */
  JsonNode aroundValue(Reading reading) {
    return value == null ? Fields.ABSENT : value.parent(reading.item());
  }

  private JsonNode givenTime(Reading reading) {
    JsonNode given =
        timestamp == null ? reading.get(Reading.TIMESTAMP) : timestamp.find(reading.item());
    if (!Fields.isGiven(given)) {
      throw timestampOrigin.refuse(
          given,
          "the point's time",
          "Set " + TIMESTAMP + " to say where it is, or to ${timestamp} for Kafka's timestamp");
    }
    return given;
  }

  private static JsonNode valueByDefault(Reading reading) {
    JsonNode own = reading.get(Reading.VALUE);
    JsonNode data = reading.item().data();
    if (!data.isObject()) {
      return data;
    }
    if (Fields.isGiven(own)) {
      return ProtobufDefaults.value(reading);
    }
    JsonNode text = reading.get(Reading.STRING_VALUE);
    return text.isMissingNode() ? own : text;
  }
}
