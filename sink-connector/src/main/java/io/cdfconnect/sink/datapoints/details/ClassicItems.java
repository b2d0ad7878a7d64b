package io.cdfconnect.sink.datapoints.details;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.common.api.ByIdsApi;
import io.cdfconnect.common.api.timeseries.SeriesId;
import io.cdfconnect.common.api.timeseries.UnitsApi;
import io.cdfconnect.common.client.CdfClient;
import io.cdfconnect.common.json.Json;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Makes the items that create classic series, leaving out links to what CDF does not know. */
public final class ClassicItems {
  private static final Map<String, String> TEXT_FIELDS =
      Map.of(
          SeriesKeys.NAME, "name", SeriesKeys.DESCRIPTION, "description", SeriesKeys.UNIT, "unit");

  private final CdfClient client;
  private final @Nullable Long dataSetId;
  private final Omissions omissions = new Omissions();

  public ClassicItems(CdfClient client, @Nullable Long dataSetId) {
    this.client = client;
    this.dataSetId = dataSetId;
  }

  public List<ObjectNode> of(List<NewSeries> series) {
    Set<String> units = new UnitsApi(client).known(distinct(series, NewSeries::unitExternalId));
    Map<String, Long> assets =
        ByIdsApi.assets(client).ids(distinct(series, one -> one.get(SeriesKeys.ASSET)));
    return series.stream().map(one -> link(one, item(one), units, assets)).toList();
  }

  private ObjectNode item(NewSeries series) {
    omissions.faults(series);
    String externalId = ((SeriesId.External) series.id()).externalId();
    ObjectNode item =
        Json.object()
            .put("externalId", externalId)
            .put("name", externalId)
            .put("isString", series.isString());
    TEXT_FIELDS.forEach(
        (key, field) -> {
          if (series.get(key) != null) {
            item.put(field, series.get(key));
          }
        });
    if (Boolean.parseBoolean(series.get(SeriesKeys.IS_STEP))) {
      item.put("isStep", true);
    }
    series
        .named(SeriesKeys.METADATA_PREFIX)
        .forEach((name, value) -> item.withObjectProperty("metadata").put(name, value));
    return dataSetId == null ? item : item.put("dataSetId", dataSetId);
  }

  private ObjectNode link(
      NewSeries series, ObjectNode item, Set<String> units, Map<String, Long> assets) {
    String unit = series.unitExternalId();
    if (unit != null && units.contains(unit)) {
      item.put("unitExternalId", unit);
    } else if (unit != null) {
      omissions.unknown(series, SeriesKeys.UNIT_EXTERNAL_ID, "unit", unit);
    }
    String asset = series.get(SeriesKeys.ASSET);
    if (asset != null && assets.containsKey(asset)) {
      item.put("assetId", assets.get(asset));
    } else if (asset != null) {
      omissions.unknown(series, SeriesKeys.ASSET, "asset", asset);
    }
    return item;
  }

  private static List<String> distinct(
      List<NewSeries> series, Function<NewSeries, @Nullable String> value) {
    return series.stream().map(value).filter(Objects::nonNull).distinct().toList();
  }
}
