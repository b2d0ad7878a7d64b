package io.cdfconnect.sink.datapoints.write;

import io.cdfconnect.common.api.timeseries.SeriesId;
import io.cdfconnect.common.api.timeseries.TimeSeriesApi;
import io.cdfconnect.common.client.CdfClient;
import io.cdfconnect.common.runtime.TaskRuntime;
import io.cdfconnect.sink.datapoints.details.SeriesDetails;
import io.cdfconnect.sink.datapoints.series.SeriesCreator;
import io.cdfconnect.sink.datapoints.series.SeriesTypes;
import io.cdfconnect.sink.datapoints.status.Status;
import io.cdfconnect.sink.spi.BatchLimits;
import io.cdfconnect.sink.spi.BatchWriter;
import io.cdfconnect.sink.spi.Preview;
import io.cdfconnect.sink.spi.Reply;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.kafka.common.config.AbstractConfig;

/** Inserts points, and holds what the task's {@linkplain InsertAttempt attempts} share. */
public final class DatapointInsertWriter implements BatchWriter<Point> {
  private static final BatchLimits LIMITS =
      new BatchLimits(
          TimeSeriesApi.DATAPOINTS,
          TimeSeriesApi.MAX_SERIES,
          TimeSeriesApi.MAX_POINTS,
          BatchLimits.MAX_BYTES);

  final TimeSeriesApi api;
  final SeriesTypes types;

  /** Each status that CDF has refused, with the reason to give. */
  final Map<Status, String> refusedStatuses = new ConcurrentHashMap<>();

  private final Map<AbstractConfig, SeriesCreator> creators =
      Collections.synchronizedMap(new IdentityHashMap<>());
  private final Queue<List<SeriesBatch>> inFlight = new ConcurrentLinkedQueue<>();
  private final PointPreview previews = new PointPreview();

  private DatapointInsertWriter(CdfClient client) {
    api = new TimeSeriesApi(client);
    types = new SeriesTypes(api);
  }

  /**
   * The task's one writer, which its routes share. It creates the missing series of this runtime's
   * points with these settings.
   */
  public static DatapointInsertWriter of(TaskRuntime runtime, SeriesCreator.Settings settings) {
    CdfClient client = runtime.client();
    DatapointInsertWriter writer =
        runtime.shared(
            DatapointInsertWriter.class, client, () -> new DatapointInsertWriter(client));
    SeriesCreator creator =
        runtime.shared(
            SeriesCreator.class, settings, () -> new SeriesCreator(settings, client, writer.types));
    writer.creators.put(runtime.config(), creator);
    return writer;
  }

  @Override
  public BatchLimits limits() {
    return LIMITS;
  }

  @Override
  public Merge merge(Point earlier, Point later) {
    return Merge.COMBINE;
  }

  @Override
  public Reply<Point> send(List<BatchItem<Point>> items) {
    List<SeriesBatch> batches = items.stream().map(SeriesBatch::new).toList();
    inFlight.add(batches);
    try {
      return new InsertAttempt(this, batches).run();
    } finally {
      inFlight.remove(batches);
    }
  }

  @Override
  public Supplier<Preview> preview(Point point) {
    return previews.of(point);
  }

  SeriesCreator creator(SeriesDetails details) {
    return Objects.requireNonNull(creators.get(details.config()));
  }

  /** Whether each series' first telling point, which may be in an earlier request, is a string. */
  Map<SeriesId, Boolean> firstTypes(Set<SeriesId> ids) {
    return inFlight.stream()
        .flatMap(List::stream)
        .filter(batch -> ids.contains(batch.series))
        .flatMap(batch -> batch.points.stream().filter(Point::tellsType).limit(1))
        .collect(Collectors.toMap(Point::identity, Point::asksForStrings, (first, later) -> first));
  }
}
