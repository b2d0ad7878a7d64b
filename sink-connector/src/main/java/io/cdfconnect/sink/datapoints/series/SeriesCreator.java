package io.cdfconnect.sink.datapoints.series;

import static io.cdfconnect.sink.datapoints.config.DatapointsConfig.CREATE_MISSING;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.common.api.Chunks;
import io.cdfconnect.common.api.models.InstancesApi;
import io.cdfconnect.common.api.models.ModelsApi;
import io.cdfconnect.common.api.timeseries.SeriesId;
import io.cdfconnect.common.api.timeseries.TimeSeriesApi;
import io.cdfconnect.common.client.CdfClient;
import io.cdfconnect.common.client.RefusedException;
import io.cdfconnect.common.json.Json;
import io.cdfconnect.common.model.InstanceId;
import io.cdfconnect.sink.datapoints.config.DatapointsConfig;
import io.cdfconnect.sink.datapoints.details.ClassicItems;
import io.cdfconnect.sink.datapoints.details.NewSeries;
import io.cdfconnect.sink.datapoints.details.NodeItems;
import io.cdfconnect.sink.datapoints.details.SeriesView;
import io.cdfconnect.sink.mapping.MappingKeys;
import io.cdfconnect.sink.spi.Outcome;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Creates missing series. One that is named by instance id is created as a node. */
public final class SeriesCreator {
  private static final Logger LOG = LoggerFactory.getLogger(SeriesCreator.class);

  private final CdfClient client;
  private final SeriesTypes types;
  private final boolean enabled;
  private final ClassicItems classicItems;
  private final NodeItems nodeItems;
  private final Optional<String> space;

  public SeriesCreator(
      DatapointsConfig config,
      CdfClient client,
      SeriesTypes types,
      SeriesView view,
      @Nullable Long dataSetId) {
    this.nodeItems = new NodeItems(client, view);
    this.client = client;
    this.types = types;
    this.enabled = config.createMissing();
    this.space = MappingKeys.constantSpace(config.config());
    this.classicItems = new ClassicItems(client, dataSetId);
  }

  /** Why this missing series is not created; null if it is. */
  public @Nullable String obstacle(SeriesId series) {
    if (series instanceof SeriesId.Internal) {
      return "There is no time series %s, and none can be created by a numeric id. Correct %s."
          .formatted(series, DatapointsConfig.ID);
    }
    return enabled
        ? null
        : "There is no time series %s. Create it, or set %s=true."
            .formatted(series, CREATE_MISSING);
  }

  /** Creates the series, and gives {@code failed} each that CDF refused. */
  public void create(List<NewSeries> series, BiConsumer<SeriesId, Outcome> failed) {
    Map<Boolean, List<NewSeries>> byNode =
        series.stream()
            .collect(Collectors.groupingBy(one -> one.id() instanceof SeriesId.Instance));
    byNode.forEach(
        (nodes, ofKind) -> {
          for (List<NewSeries> chunk : Chunks.of(ofKind, TimeSeriesApi.MAX_ITEMS)) {
            Outcome failure = createChunk(chunk, nodes);
            if (failure != null) {
              chunk.forEach(one -> failed.accept(one.id(), failure));
            }
          }
        });
  }

  /** The pipeline halves a refused request, so a series whose details CDF refuses ends up alone. */
  private @Nullable Outcome createChunk(List<NewSeries> chunk, boolean nodes) {
    try {
      if (nodes) {
        return createNodes(chunk, nodeItems.of(chunk));
      }
      createClassic(chunk);
      return null;
    } catch (RefusedException refusal) {
      if (nodes) {
        // No message is to blame if the configured space is gone.
        space.ifPresent(name -> new ModelsApi(client).requireSpace(name, refusal));
      }
      return chunk.size() == 1 ? createPlain(chunk.get(0), nodes, refusal) : refused(refusal);
    }
  }

  private @Nullable Outcome createPlain(NewSeries series, boolean node, RefusedException cause) {
    if (!series.hasDetails() && !(node && nodeItems.hasOwnView())) {
      return refused(cause);
    }
    try {
      Outcome failure = null;
      if (node) {
        failure = createNodes(List.of(series), List.of(NodeItems.plain(series)));
      } else {
        createClassic(List.of(series.withoutDetails()));
      }
      LOG.warn(
          "CDF refused what the cdf.series keys gave the time series {}, so it has only a name and a type. {}",
          series.id(),
          cause.getMessage());
      return failure;
    } catch (RefusedException refusal) {
      return refused(refusal);
    }
  }

  private static Outcome refused(RefusedException refusal) {
    return Outcome.Kind.UNEXPLAINED_IDENTITY.because(
        "The time series could not be created: " + refusal.getMessage());
  }

  private void createClassic(List<NewSeries> series) {
    List<NewSeries> rest = new ArrayList<>(series);
    while (!rest.isEmpty()) {
      try {
        new TimeSeriesApi(client).create(classicItems.of(rest));
        created(rest);
        break;
      } catch (RefusedException e) {
        // Another task was quicker, or the reply to an earlier try was lost.
        Set<SeriesId> existing = SeriesRefusals.listed(e, "duplicated");
        existing.forEach(types::forget);
        if (!rest.removeIf(one -> existing.contains(one.id()))) {
          throw e;
        }
      }
    }
  }

  private @Nullable Outcome createNodes(List<NewSeries> series, List<ObjectNode> items) {
    Set<InstanceId> made = new InstancesApi(client).createNodes(items);
    Map<Boolean, List<NewSeries>> byMade =
        series.stream()
            .collect(
                Collectors.partitioningBy(
                    one -> made.contains(((SeriesId.Instance) one.id()).node())));
    created(byMade.getOrDefault(true, List.of()));
    List<NewSeries> existing = byMade.getOrDefault(false, List.of());
    return existing.isEmpty() ? null : giveType(existing);
  }

  /** A node that exists is either no series yet, or one that CDF has yet to make the series of. */
  private @Nullable Outcome giveType(List<NewSeries> series) {
    try {
      new InstancesApi(client)
          .apply(
              series.stream().map(NodeItems::typeOnly).map(Json::bytes).toList(),
              new InstancesApi.Apply(/* replace= */ false, /* autoCreate= */ false));
      series.forEach(one -> types.created(one.id(), one.isString()));
      return null;
    } catch (RefusedException e) {
      if (!e.error().message().contains("immutable property")) {
        return refused(e);
      }
      if (series.size() > 1) {
        return Outcome.Kind.SUSPECT.because(
            "The time series' node could not be created: " + e.getMessage());
      }
      // The node is there with the other type.
      types.created(series.get(0).id(), !series.get(0).isString());
      return null;
    }
  }

  private void created(List<NewSeries> series) {
    if (!series.isEmpty()) {
      series.forEach(one -> types.created(one.id(), one.isString()));
      LOG.info("Created {} time series, such as {}", series.size(), series.get(0).id());
    }
  }
}
