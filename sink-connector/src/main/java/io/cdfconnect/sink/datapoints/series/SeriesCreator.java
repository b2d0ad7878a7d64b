package io.cdfconnect.sink.datapoints.series;

import static io.cdfconnect.sink.datapoints.config.DatapointsConfig.CREATE_MISSING;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.common.api.Chunks;
import io.cdfconnect.common.api.models.InstancesApi;
import io.cdfconnect.common.api.models.ModelsApi;
import io.cdfconnect.common.api.project.DataSetsApi;
import io.cdfconnect.common.api.timeseries.SeriesId;
import io.cdfconnect.common.api.timeseries.TimeSeriesApi;
import io.cdfconnect.common.api.timeseries.TimeSeriesApi.NewSeries;
import io.cdfconnect.common.client.CdfClient;
import io.cdfconnect.common.client.RefusedException;
import io.cdfconnect.common.json.Json;
import io.cdfconnect.common.model.ViewId;
import io.cdfconnect.sink.datapoints.config.DatapointsConfig;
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
  private static final ViewId TIME_SERIES_VIEW = ViewId.parse("cdf_cdm:CogniteTimeSeries/v1");

  private final CdfClient client;
  private final SeriesTypes types;
  private final boolean enabled;
  private final @Nullable Long dataSetId;
  private final Optional<String> space;

  /** A series to create. */
  public record Wish(SeriesId series, boolean isString) {}

  public SeriesCreator(DatapointsConfig config, CdfClient client, SeriesTypes types) {
    this.client = client;
    this.types = types;
    this.enabled = config.createMissing();
    this.space = MappingKeys.constantSpace(config.config());
    String dataSet = config.dataSet();
    this.dataSetId =
        dataSet == null ? null : new DataSetsApi(client).require(dataSet, MappingKeys.DATA_SET);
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
  public void create(List<Wish> wishes, BiConsumer<SeriesId, Outcome> failed) {
    Map<Boolean, List<Wish>> byNode =
        wishes.stream()
            .collect(Collectors.groupingBy(w -> w.series() instanceof SeriesId.Instance));
    byNode.forEach(
        (nodes, ofKind) -> {
          for (List<Wish> chunk : Chunks.of(ofKind, TimeSeriesApi.MAX_ITEMS)) {
            Outcome failure = nodes ? createNodes(chunk) : createClassic(chunk);
            if (failure != null) {
              chunk.forEach(wish -> failed.accept(wish.series(), failure));
            }
          }
        });
  }

  private @Nullable Outcome createClassic(List<Wish> wishes) {
    List<Wish> rest = new ArrayList<>(wishes);
    while (!rest.isEmpty()) {
      try {
        new TimeSeriesApi(client)
            .create(rest.stream().map(SeriesCreator::classic).toList(), dataSetId);
        created(rest);
        return null;
      } catch (RefusedException e) {
        // Another task was quicker, or the reply to an earlier try was lost.
        Set<SeriesId> existing = SeriesRefusals.listed(e, "duplicated");
        existing.forEach(types::forget);
        if (!rest.removeIf(wish -> existing.contains(wish.series()))) {
          return Outcome.unexplainedIdentity(
              "The time series could not be created: " + e.getMessage());
        }
      }
    }
    return null;
  }

  private @Nullable Outcome createNodes(List<Wish> wishes) {
    try {
      new InstancesApi(client)
          .apply(
              wishes.stream().map(SeriesCreator::node).toList(),
              new InstancesApi.Apply(/* replace= */ false, /* autoCreate= */ false));
      created(wishes);
      return null;
    } catch (RefusedException e) {
      String reason = "The time series' node could not be created: " + e.getMessage();
      if (!e.error().message().contains("immutable property")) {
        // No message is to blame if the configured space is gone.
        space.ifPresent(new ModelsApi(client)::requireSpace);
        return Outcome.unexplainedIdentity(reason);
      }
      if (wishes.size() > 1) {
        return Outcome.suspect(reason);
      }
      // The node is there with the other type, and its series has yet to appear.
      types.created(wishes.get(0).series(), !wishes.get(0).isString());
      return null;
    }
  }

  private void created(List<Wish> wishes) {
    wishes.forEach(wish -> types.created(wish.series(), wish.isString()));
    LOG.info("Created {} time series, such as {}", wishes.size(), wishes.get(0).series());
  }

  private static NewSeries classic(Wish wish) {
    return new NewSeries(((SeriesId.External) wish.series()).externalId(), wish.isString());
  }

  /** It sets only the type, since the node may exist and have a name from elsewhere. */
  private static byte[] node(Wish wish) {
    ObjectNode node =
        ((SeriesId.Instance) wish.series()).node().toJson().put("instanceType", "node");
    ObjectNode source = node.putArray("sources").addObject();
    source.set("source", TIME_SERIES_VIEW.toReference());
    source.putObject("properties").put("type", wish.isString() ? "string" : "numeric");
    return Json.bytes(node);
  }
}
