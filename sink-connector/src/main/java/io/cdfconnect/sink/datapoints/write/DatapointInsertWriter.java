package io.cdfconnect.sink.datapoints.write;

import io.cdfconnect.common.api.timeseries.TimeSeriesApi;
import io.cdfconnect.common.client.Budget;
import io.cdfconnect.common.client.CdfClient;
import io.cdfconnect.common.runtime.TaskRuntime;
import io.cdfconnect.sink.datapoints.config.DatapointsConfig;
import io.cdfconnect.sink.datapoints.details.SeriesView;
import io.cdfconnect.sink.datapoints.series.SeriesCreator;
import io.cdfconnect.sink.datapoints.series.SeriesTypes;
import io.cdfconnect.sink.mapping.MappingKeys;
import io.cdfconnect.sink.spi.BatchItem;
import io.cdfconnect.sink.spi.BatchLimits;
import io.cdfconnect.sink.spi.BatchWriter;
import io.cdfconnect.sink.spi.Preview;
import io.cdfconnect.sink.spi.Reply;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/** Inserts points. */
public final class DatapointInsertWriter implements BatchWriter<Points> {
  private static final BatchLimits LIMITS =
      BatchLimits.points(TimeSeriesApi.MAX_SERIES, TimeSeriesApi.MAX_POINTS);

  private final InsertAttempt.Shared shared;
  private final PointPreview previews = new PointPreview();

  private DatapointInsertWriter(CdfClient client) {
    TimeSeriesApi api = new TimeSeriesApi(client);
    shared =
        new InsertAttempt.Shared(
            api,
            new SeriesTypes(api),
            Collections.synchronizedMap(new IdentityHashMap<>()),
            new ConcurrentHashMap<>(),
            new ConcurrentLinkedQueue<>());
  }

  /**
   * The task's one writer, which its routes share. It creates the missing series of this runtime's
   * points as this runtime's config says.
   */
  public static DatapointInsertWriter of(
      TaskRuntime runtime, SeriesView view, @Nullable Long dataSetId) {
    CdfClient client = runtime.client();
    DatapointInsertWriter writer =
        runtime.shared(
            DatapointInsertWriter.class, client, () -> new DatapointInsertWriter(client));
    DatapointsConfig config = new DatapointsConfig(runtime.config());
    // Routes that agree on these also share the requests that create series.
    List<Object> settings =
        List.of(
            config.createMissing(),
            MappingKeys.constantSpace(runtime.config()),
            view,
            Optional.ofNullable(dataSetId));
    SeriesCreator creator =
        runtime.shared(
            SeriesCreator.class,
            settings,
            () -> new SeriesCreator(config, client, writer.shared.types(), view, dataSetId));
    writer.shared.creators().put(runtime.config(), creator);
    return writer;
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
