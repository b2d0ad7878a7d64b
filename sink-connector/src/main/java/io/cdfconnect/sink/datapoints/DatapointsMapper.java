package io.cdfconnect.sink.datapoints;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.common.api.project.DataSetsApi;
import io.cdfconnect.common.api.timeseries.SeriesId;
import io.cdfconnect.common.api.timeseries.TimeSeriesApi;
import io.cdfconnect.common.client.CdfClient;
import io.cdfconnect.common.metrics.TaskMetrics;
import io.cdfconnect.common.runtime.TaskRuntime;
import io.cdfconnect.sink.datapoints.config.DatapointsConfig;
import io.cdfconnect.sink.datapoints.details.SeriesView;
import io.cdfconnect.sink.datapoints.series.SeriesCreator;
import io.cdfconnect.sink.datapoints.sparkplug.SparkplugDecoder;
import io.cdfconnect.sink.datapoints.sparkplug.SparkplugKeys;
import io.cdfconnect.sink.datapoints.status.Status;
import io.cdfconnect.sink.datapoints.write.DatapointDeleteWriter;
import io.cdfconnect.sink.datapoints.write.DatapointInsertWriter;
import io.cdfconnect.sink.datapoints.write.Point;
import io.cdfconnect.sink.mapping.MappingKeys;
import io.cdfconnect.sink.mapping.MessageReader;
import io.cdfconnect.sink.mapping.SourceShape;
import io.cdfconnect.sink.mapping.convert.Fields;
import io.cdfconnect.sink.mapping.convert.Origin;
import io.cdfconnect.sink.mapping.input.Item;
import io.cdfconnect.sink.spi.BadMessageException;
import io.cdfconnect.sink.spi.RecordMapper;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.connect.sink.SinkRecord;
import org.jspecify.annotations.Nullable;

/** Turns a message, in any of the formats that the sink takes, into points and deletes. */
final class DatapointsMapper implements RecordMapper {
  private static final String HOSTED_SERIES = "timeseriesData";
  private static final String HOSTED_POINTS = "items";

  private final @Nullable SparkplugDecoder sparkplug;
  private final MessageReader reader;
  private final SeriesMapping seriesMapping;
  private final PointMapping pointMapping;
  private final @Nullable WideRows wideRows;
  private final ValueReader values;
  private final UnreadQuality unreadQuality;
  private final Collisions collisions;
  private final DatapointInsertWriter inserts;
  private final DatapointDeleteWriter deletes;

  DatapointsMapper(TaskRuntime runtime) {
    DatapointsConfig config = new DatapointsConfig(runtime.config());
    CdfClient client = runtime.client();
    TaskMetrics metrics = runtime.metrics();
    sparkplug = new SparkplugKeys(config.config()).inUse() ? new SparkplugDecoder(runtime) : null;
    reader = new MessageReader(config.config(), metrics, sparkplug);
    // The view and the data set matter only for creating series, which a dry run does not do.
    SeriesView view =
        runtime.isDryRun() ? SeriesView.CORE : SeriesView.read(config.config(), client);
    String dataSet = runtime.isDryRun() ? null : config.dataSet();
    Long dataSetId =
        dataSet == null ? null : new DataSetsApi(client).require(dataSet, MappingKeys.DATA_SET);
    seriesMapping = new SeriesMapping(config, view);
    pointMapping = new PointMapping(config);
    MappedFields mapped = new MappedFields(config);
    wideRows =
        config.valueFields().isEmpty()
            ? null
            : new WideRows(config.valueFields(), mapped::isInTemplate);
    values = new ValueReader(config);
    unreadQuality = new UnreadQuality(config, mapped::isNamed);
    collisions = new Collisions(metrics);
    inserts =
        DatapointInsertWriter.of(
            runtime,
            new SeriesCreator.Settings(
                config.createMissing(),
                MappingKeys.constantSpace(config.config()),
                view,
                dataSetId));
    deletes = new DatapointDeleteWriter(new TimeSeriesApi(client));
  }

  @Override
  public void map(SinkRecord record, Writes out) {
    try {
      reader.read(record, item -> map(item, out));
    } finally {
      collisions.reset();
      unreadQuality.reset();
    }
  }

  @Override
  public void rebalanced(Set<TopicPartition> revoked, Set<TopicPartition> assigned) {
    if (sparkplug != null) {
      sparkplug.rebalanced(revoked, assigned);
    }
  }

  @Override
  public void flush() {
    if (sparkplug != null) {
      sparkplug.flush();
    }
  }

  private void map(Item item, Writes out) {
    if (item.kind() == Item.Kind.TOMBSTONE) {
      reader.deletes().skip("tombstone", "it does not say which datapoints to delete");
      return;
    }
    Reading reading = Reading.of(item);
    if (item.kind() == Item.Kind.JQ_DELETE && Fields.isGiven(reading.get(Reading.EXCLUSIVE_END))) {
      delete(pointMapping.range(seriesMapping.id(reading), reading), out);
    } else if (isRangeDelete(reading)) {
      if (reader.deletes().admit("range delete")) {
        delete(pointMapping.range(seriesMapping.id(reading), reading), out);
      }
    } else if (!item.isDelete() && !item.isDocument() && losesDelete(item)) {
      throw new BadMessageException(
          "The message is a range delete, but the mapping has made a reading of it. Let cdf.jq keep"
              + " its op and exclusiveEnd, or give no output for it.");
    } else if (wideRows != null) {
      row(reading, wideRows.columns(item), out);
    } else if (item.isDelete()) {
      deletePoint(seriesMapping.id(reading), pointMapping.time(reading), out);
    } else if (reading.get(Reading.DATAPOINTS).isArray()
        && (reading.hasSourceShape() || !pointMapping.hasValue(reading))) {
      batch(reading, "datapoints", reading.get(Reading.DATAPOINTS), out);
    } else if (isHosted(reading)) {
      item.forEachPart(
          HOSTED_SERIES, item.get(HOSTED_SERIES), entry -> hosted(reading.nested(entry), out));
    } else {
      point(seriesMapping.series(reading, pointMapping.valueOrigin), reading, null, out);
    }
  }

  /** Beside other fields and a value, {@code "op": "delete"} is ordinary data. */
  private boolean isRangeDelete(Reading reading) {
    return "delete".equalsIgnoreCase(reading.get(Reading.OP).textValue())
        && (reading.hasSourceShape() || (wideRows == null && !pointMapping.hasValue(reading)));
  }

  private static boolean losesDelete(Item item) {
    return "delete".equals(item.document().path("op").textValue())
        && SourceShape.DATAPOINTS.matches(item.withData(item.document()));
  }

  private static boolean isHosted(Reading reading) {
    return !reading.found().coversObject()
        && !Fields.isGiven(reading.get(Reading.VALUE))
        && reading.item().get(HOSTED_SERIES).isArray();
  }

  private void hosted(Reading entry, Writes out) {
    JsonNode points = entry.item().get(HOSTED_POINTS);
    if (!points.isArray()) {
      throw new Origin(HOSTED_POINTS, null).refuse(points, "an array of points");
    }
    batch(entry, HOSTED_POINTS, points, out);
  }

  private void batch(Reading head, String name, JsonNode points, Writes out) {
    Point.Series series = seriesMapping.series(head, pointMapping.valueOrigin);
    Status ofAll = pointMapping.status(head);
    head.item().forEachPart(name, points, each -> point(series, head.nested(each), ofAll, out));
  }

  private void point(Point.Series series, Reading reading, @Nullable Status ofBatch, Writes out) {
    Instant time = pointMapping.time(reading);
    Status own = pointMapping.status(reading);
    Status status = own != null ? own : ofBatch;
    add(series, reading, time, pointMapping.value(reading, status), status, out);
  }

  private void row(Reading row, List<WideRows.Column> columns, Writes out) {
    Instant time = pointMapping.time(row);
    Status status = row.item().isDelete() ? null : pointMapping.status(row);
    row.item()
        .forEachPart(
            null,
            columns,
            column -> {
              Reading reading = row.column(column.name());
              if (row.item().isDelete()) {
                deletePoint(seriesMapping.id(reading), time, out);
              } else {
                Origin origin = new Origin(column.name(), DatapointsConfig.VALUE_FIELDS);
                add(
                    seriesMapping.series(reading, origin),
                    reading,
                    time,
                    column.value(),
                    status,
                    out);
              }
            });
  }

  private void add(
      Point.Series series,
      Reading reading,
      Instant time,
      JsonNode value,
      @Nullable Status status,
      Writes out) {
    Item item = reading.item();
    out.add(inserts, values.point(series, time.toEpochMilli(), value, status, item));
    collisions.note(series.id(), time);
    if (status == null) {
      unreadQuality.check(item, pointMapping.aroundValue(reading));
    }
  }

  private void deletePoint(SeriesId series, Instant time, Writes out) {
    delete(new TimeSeriesApi.Range(series, time.toEpochMilli(), time.toEpochMilli() + 1), out);
  }

  private void delete(TimeSeriesApi.Range range, Writes out) {
    collisions.reset();
    out.add(
        deletes, new DatapointDeleteWriter.Delete(range.series(), range.begin(), range.end() - 1));
  }
}
