package io.cdfconnect.sink.datapoints.series;

import static io.cdfconnect.sink.datapoints.config.DatapointsConfig.CREATE_MISSING;
import static java.util.stream.Collectors.partitioningBy;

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
import io.cdfconnect.sink.spi.Outcome;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Creates missing series. One that is named by instance id is created as a node. */
public final class SeriesCreator {
  private static final Logger LOG = LoggerFactory.getLogger(SeriesCreator.class);

  /** What a config says about new series. Routes that agree on it share their requests. */
  public record Settings(
      boolean enabled, Optional<String> space, SeriesView view, @Nullable Long dataSetId) {}

  private final Settings settings;
  private final CdfClient client;
  private final SeriesTypes types;
  private final ClassicItems classicItems;
  private final NodeItems nodeItems;

  public SeriesCreator(Settings settings, CdfClient client, SeriesTypes types) {
    this.settings = settings;
    this.client = client;
    this.types = types;
    this.classicItems = new ClassicItems(client, settings.dataSetId);
    this.nodeItems = new NodeItems(client, settings.view);
  }

  /** Why this missing series is not created; null if it is. */
  public @Nullable String obstacle(SeriesId series) {
    if (series instanceof SeriesId.Internal) {
      return "There is no time series %s, and none can be created by a numeric id. Correct %s."
          .formatted(series, DatapointsConfig.ID);
    }
    return settings.enabled
        ? null
        : "There is no time series %s. Create it, or set %s=true."
            .formatted(series, CREATE_MISSING);
  }

  /** Creates the series, and gives {@code failed} each that CDF refused. */
  public void create(List<NewSeries> series, BiConsumer<SeriesId, Outcome> failed) {
    for (List<NewSeries> ofKind :
        series.stream().collect(partitioningBy(NewSeries::isNode)).values()) {
      for (List<NewSeries> chunk : Chunks.of(ofKind, TimeSeriesApi.MAX_ITEMS)) {
        create(chunk, /* withDetails= */ true)
            .ifPresent(failure -> chunk.forEach(one -> failed.accept(one.id(), failure)));
      }
    }
  }

  /** The pipeline halves a refused request, so a series whose details CDF refuses ends up alone. */
  private Optional<Outcome> create(List<NewSeries> chunk, boolean withDetails) {
    NewSeries first = chunk.get(0);
    try {
      if (first.isNode()) {
        return createNodes(
            chunk, withDetails ? nodeItems.of(chunk) : List.of(NodeItems.plain(first)));
      }
      createClassic(withDetails ? chunk : List.of(first.withoutDetails()));
      return Optional.empty();
    } catch (RefusedException refusal) {
      if (first.isNode()) {
        // No message is to blame if the configured space is gone.
        settings.space.ifPresent(name -> new ModelsApi(client).requireSpace(name, refusal));
      }
      boolean hadDetails =
          withDetails && (first.hasDetails() || (first.isNode() && nodeItems.hasOwnView()));
      if (chunk.size() > 1 || !hadDetails) {
        return refused(refusal);
      }
      Optional<Outcome> failure = create(chunk, /* withDetails= */ false);
      if (failure.isEmpty()) {
        LOG.warn(
            "CDF refused what the cdf.series keys gave the time series {}, so it has only a name and a type. {}",
            first.id(),
            refusal.getMessage());
      }
      return failure;
    }
  }

  private static Optional<Outcome> refused(RefusedException refusal) {
    String reason = "The time series could not be created: " + refusal.getMessage();
    return Optional.of(Outcome.Kind.UNEXPLAINED_IDENTITY.because(reason));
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

  private Optional<Outcome> createNodes(List<NewSeries> series, List<ObjectNode> items) {
    Set<InstanceId> made = new InstancesApi(client).createNodes(items);
    Predicate<NewSeries> isMade = one -> made.contains(((SeriesId.Instance) one.id()).node());
    created(series.stream().filter(isMade).toList());
    List<NewSeries> existing = series.stream().filter(isMade.negate()).toList();
    return existing.isEmpty() ? Optional.empty() : giveType(existing);
  }

  /** A node that exists is either no series yet, or one that CDF has yet to make the series of. */
  private Optional<Outcome> giveType(List<NewSeries> series) {
    try {
      new InstancesApi(client)
          .apply(
              series.stream().map(NodeItems::typeOnly).map(Json::bytes).toList(),
              new InstancesApi.Apply(/* replace= */ false, /* autoCreate= */ false));
      series.forEach(one -> types.created(one.id(), one.isString()));
    } catch (RefusedException e) {
      if (!e.error().message().contains("immutable property")) {
        return refused(e);
      }
      if (series.size() > 1) {
        String reason = "The time series' node could not be created: " + e.getMessage();
        return Optional.of(Outcome.Kind.SUSPECT.because(reason));
      }
      // The node is there with the other type.
      types.created(series.get(0).id(), !series.get(0).isString());
    }
    return Optional.empty();
  }

  private void created(List<NewSeries> series) {
    if (!series.isEmpty()) {
      series.forEach(one -> types.created(one.id(), one.isString()));
      LOG.info("Created {} time series, such as {}", series.size(), series.get(0).id());
    }
  }
}
