package io.cdfconnect.source.events;

import static io.cdfconnect.source.list.ResourceValues.IDS;
import static io.cdfconnect.source.list.ResourceValues.TEXT;
import static io.cdfconnect.source.list.ResourceValues.TIME;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.common.api.ByIdsApi;
import io.cdfconnect.common.api.Chunks;
import io.cdfconnect.common.api.LookupCache;
import io.cdfconnect.common.client.FatalException;
import io.cdfconnect.source.feed.FeedContext;
import io.cdfconnect.source.list.ParallelCalls;
import io.cdfconnect.source.list.ResourceValues;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.Struct;
import org.jspecify.annotations.Nullable;

/**
 * Converts events to structs, and adds the external ids of their assets and data set, because
 * numeric ids are valid in one project only. Any thread may call it.
 */
final class EventValues {
  private static final String ASSET_IDS = "assetIds";
  private static final String ASSET_EXTERNAL_IDS = "assetExternalIds";
  private static final String DATA_SET_ID = "dataSetId";
  private static final String DATA_SET_EXTERNAL_ID = "dataSetExternalId";

  private static final Schema SCHEMA =
      ResourceValues.resource("io.cdfconnect.Event")
          .field("startTime", TIME)
          .field("endTime", TIME)
          .field("type", TEXT)
          .field("subtype", TEXT)
          .field("description", TEXT)
          .field("source", TEXT)
          .field(ASSET_IDS, IDS)
          .field(ASSET_EXTERNAL_IDS, ResourceValues.listOf(TEXT))
          .field(DATA_SET_EXTERNAL_ID, TEXT)
          .build();

  private final FeedContext context;
  private final LookupCache<Long, Optional<String>> assets;
  private final LookupCache<Long, Optional<String>> dataSets;

  EventValues(FeedContext context) {
    this.context = context;
    this.assets = cache(ByIdsApi.assets(context.client()));
    this.dataSets = cache(ByIdsApi.dataSets(context.client()));
  }

  /** The events as CDF has them, with numeric ids alone. */
  static List<Struct> plain(List<JsonNode> events) {
    return events.stream().map(event -> ResourceValues.struct(SCHEMA, event)).toList();
  }

  List<Struct> withExternalIds(List<JsonNode> events) {
    List<Struct> values = plain(events);
    Set<Long> assetIds = new HashSet<>();
    Set<Long> dataSetIds = new HashSet<>();
    for (Struct value : values) {
      Optional.ofNullable(value.<Long>getArray(ASSET_IDS)).ifPresent(assetIds::addAll);
      Optional.ofNullable(value.getInt64(DATA_SET_ID)).ifPresent(dataSetIds::add);
    }
    Map<Long, Optional<String>> assetNames = assets.getAll(assetIds);
    Map<Long, Optional<String>> dataSetNames = dataSets.getAll(dataSetIds);
    for (Struct value : values) {
      List<Long> ids = value.getArray(ASSET_IDS);
      if (ids != null) {
        // A null keeps the place of an asset without an external id, so that no link is hidden.
        List<@Nullable String> names = new ArrayList<>(ids.size());
        ids.forEach(id -> names.add(nameOf(id, assetNames)));
        value.put(ASSET_EXTERNAL_IDS, names);
      }
      value.put(DATA_SET_EXTERNAL_ID, nameOf(value.getInt64(DATA_SET_ID), dataSetNames));
    }
    return values;
  }

  private static @Nullable String nameOf(@Nullable Long id, Map<Long, Optional<String>> names) {
    return names.getOrDefault(id, Optional.empty()).orElse(null);
  }

  private LookupCache<Long, Optional<String>> cache(ByIdsApi api) {
    return new LookupCache<>(ids -> lookUp(api, ids), context.client()::now);
  }

  /** However many assets a page names, they cost it the time of one call. */
  private Map<Long, Optional<String>> lookUp(ByIdsApi api, List<Long> ids) {
    List<Callable<Map<Long, String>>> calls = new ArrayList<>();
    for (List<Long> part : Chunks.of(ids, ByIdsApi.MAX_ITEMS)) {
      calls.add(() -> api.externalIds(part));
    }
    Map<Long, Optional<String>> names = new HashMap<>();
    ids.forEach(id -> names.put(id, Optional.empty()));
    try {
      for (Map<Long, String> found : ParallelCalls.all(context.executor(), calls)) {
        found.forEach((id, name) -> names.put(id, Optional.of(name)));
      }
    } catch (FatalException e) {
      throw new FatalException(
          "%s To read events without looking up external ids, set %s to false."
              .formatted(e.getMessage(), EventsFeed.ADD_EXTERNAL_IDS));
    }
    return names;
  }
}
