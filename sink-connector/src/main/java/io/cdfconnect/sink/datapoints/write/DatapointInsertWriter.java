package io.cdfconnect.sink.datapoints.write;

import io.cdfconnect.common.api.timeseries.TimeSeriesApi;
import io.cdfconnect.common.client.Budget;
import io.cdfconnect.common.client.CdfClient;
import io.cdfconnect.sink.datapoints.config.DatapointsConfig;
import io.cdfconnect.sink.datapoints.details.SeriesView;
import io.cdfconnect.sink.datapoints.series.SeriesCreator;
import io.cdfconnect.sink.datapoints.series.SeriesTypes;
import io.cdfconnect.sink.spi.BatchItem;
import io.cdfconnect.sink.spi.BatchLimits;
import io.cdfconnect.sink.spi.BatchWriter;
import io.cdfconnect.sink.spi.Preview;
import io.cdfconnect.sink.spi.Reply;
import java.util.List;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/** Inserts points. */
public final class DatapointInsertWriter implements BatchWriter<Points> {
  private static final BatchLimits LIMITS =
      BatchLimits.points(TimeSeriesApi.MAX_SERIES, TimeSeriesApi.MAX_POINTS);

  private final InsertAttempt.Shared shared;
  private final PointPreview previews = new PointPreview();

  public DatapointInsertWriter(
      DatapointsConfig config, CdfClient client, SeriesView view, @Nullable Long dataSetId) {
    TimeSeriesApi api = new TimeSeriesApi(client);
    SeriesTypes types = new SeriesTypes(api);
    shared =
        new InsertAttempt.Shared(
            api,
            types,
            new SeriesCreator(config, client, types, view, dataSetId),
            new ConcurrentHashMap<>(),
            new ConcurrentLinkedQueue<>());
  }

  @Override
  public BatchLimits limits() {
    return LIMITS;
  }

  @Override
  public Budget budget() {
    return TimeSeriesApi.DATAPOINTS;
  }

  @Override
  public Merge merge(Points earlier, Points later) {
    return Merge.COMBINE;
  }

  @Override
  public Reply<Points> send(List<BatchItem<Points>> items) {
    List<SeriesBatch> batches = items.stream().map(SeriesBatch::new).toList();
    shared.underWay().add(batches);
    try {
      return new InsertAttempt(shared, batches).run();
    } finally {
      shared.underWay().remove(batches);
    }
  }

  @Override
  public List<Points> split(Points write) {
    return write.halves();
  }

  @Override
  public List<Preview> preview(Points write) {
    return previews.of(write);
  }
}
