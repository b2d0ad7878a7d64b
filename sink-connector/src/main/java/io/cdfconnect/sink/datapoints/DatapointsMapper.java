package io.cdfconnect.sink.datapoints;

import io.cdfconnect.common.api.timeseries.SeriesId;
import io.cdfconnect.common.api.timeseries.TimeSeriesApi;
import io.cdfconnect.common.client.CdfClient;
import io.cdfconnect.common.metrics.TaskMetrics;
import io.cdfconnect.sink.mapping.Fields;
import io.cdfconnect.sink.mapping.Item;
import io.cdfconnect.sink.mapping.MessageReader;
import io.cdfconnect.sink.mapping.Origin;
import io.cdfconnect.sink.spi.RecordMapper;
import java.time.Instant;
import java.util.List;
import org.apache.kafka.connect.sink.SinkRecord;
import org.jspecify.annotations.Nullable;

/** Turns a message, in any of the formats that the sink takes, into points and deletes. */
final class DatapointsMapper implements RecordMapper {
  private static final String HOSTED_SERIES = "timeseriesData";
  private static final String HOSTED_POINTS = "items";

  private final MessageReader reader;
  private final SeriesMapping seriesMapping;
  private final PointMapping pointMapping;
  private final @Nullable WideRows wideRows;
  private final Collisions collisions;
  private final RunBuilder run;
  private final DatapointDeleteWriter deletes;

  DatapointsMapper(DatapointsConfig config, CdfClient client, TaskMetrics metrics) {
    reader = new MessageReader(config.config(), metrics);
    seriesMapping = new SeriesMapping(config);
    pointMapping = new PointMapping(config);
    wideRows = config.valueFields().isEmpty() ? null : new WideRows(config);
    collisions = new Collisions(metrics);
    run = new RunBuilder(new DatapointInsertWriter(config, client));
    deletes = new DatapointDeleteWriter(new TimeSeriesApi(client));
  }

  @Override
  public void map(SinkRecord record, Writes out) {
    try {
      reader.read(record, item -> map(item, out));
    } finally {
      run.end(out);
    }
  }

  private void map(Item item, Writes out) {
    if (item.kind() == Item.Kind.TOMBSTONE) {
      reader.deletes().skip("tombstone", "it does not say which datapoints to delete");
      return;
    }
    Reading reading = Reading.of(item);
    if (reading.ofSourceShape(Reading.OP) instanceof String op && op.equalsIgnoreCase("delete")) {
      if (reader.deletes().admit("range delete")) {
        delete(pointMapping.range(seriesMapping.id(reading), reading), out);
      }
    } else if (wideRows != null) {
      row(reading, wideRows.columns(item), out);
    } else if (item.isDelete()) {
      deletePoint(seriesMapping.id(reading), pointMapping.time(reading), out);
    } else if (reading.ofSourceShape(Reading.DATAPOINTS) instanceof List<?> points) {
      batch(reading, "datapoints", points, out);
    } else if (hostedSeries(reading) instanceof List<?> entries) {
      item.forEachPart(HOSTED_SERIES, entries, entry -> hosted(reading.nested(entry), out));
    } else {
      point(seriesMapping.series(reading, pointMapping.valueOrigin), reading, null, out);
    }
  }

  private static @Nullable Object hostedSeries(Reading reading) {
    return reading.found().coversObject() || Fields.isGiven(reading.get(Reading.VALUE))
        ? null
        : reading.item().get(HOSTED_SERIES);
  }

  private void hosted(Reading entry, Writes out) {
    Object points = entry.item().get(HOSTED_POINTS);
    if (!(points instanceof List<?> list)) {
      throw new Origin(HOSTED_POINTS, null).refuse(points, "an array of points");
    }
    batch(entry, HOSTED_POINTS, list, out);
  }

  private void batch(Reading head, String name, List<?> points, Writes out) {
    Point.Series series = seriesMapping.series(head, pointMapping.valueOrigin);
    Status ofAll = pointMapping.status(head);
    head.item().forEachPart(name, points, each -> point(series, head.nested(each), ofAll, out));
  }

  private void point(Point.Series series, Reading reading, @Nullable Status ofBatch, Writes out) {
    Instant time = pointMapping.time(reading);
    Status own = pointMapping.status(reading);
    Status status = own != null ? own : ofBatch;
    add(series, time, pointMapping.value(reading, status), status, out);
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
                add(seriesMapping.series(reading, origin), time, column.value(), status, out);
              }
            });
  }

  private void add(
      Point.Series series,
      Instant time,
      @Nullable Object value,
      @Nullable Status status,
      Writes out) {
    run.add(new Point(series, time.toEpochMilli(), value, status), out);
    collisions.note(series.id(), time);
  }

  private void deletePoint(SeriesId series, Instant time, Writes out) {
    delete(new TimeSeriesApi.Range(series, time.toEpochMilli(), time.toEpochMilli() + 1), out);
  }

  private void delete(TimeSeriesApi.Range range, Writes out) {
    run.end(out);
    out.add(deletes, new DatapointDeleteWriter.Delete(range));
  }
}
