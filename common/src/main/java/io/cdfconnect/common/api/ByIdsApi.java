package io.cdfconnect.common.api;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.common.client.Budget;
import io.cdfconnect.common.client.Capability;
import io.cdfconnect.common.client.CdfClient;
import io.cdfconnect.common.client.CdfRequest;
import io.cdfconnect.common.json.Json;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Translates between the numeric ids and the external ids of one kind of resource. */
public record ByIdsApi(CdfClient client, String path, Capability capability) {
  public static final int MAX_ITEMS = 1000;
  public static final Capability READ_DATA_SETS = Capability.read("datasetsAcl");

  /** Retrieving has a budget apart from listing, so lookups take no requests from a load. */
  private static final Budget BUDGET = new Budget("retrieve", 10, 100);

  public static ByIdsApi assets(CdfClient client) {
    return new ByIdsApi(client, "/assets/byids", ListedResource.ASSETS.read());
  }

  public static ByIdsApi dataSets(CdfClient client) {
    return new ByIdsApi(client, "/datasets/byids", READ_DATA_SETS);
  }

  /** Ids by external id. Unknown ones are left out. */
  public Map<String, Long> ids(Collection<String> externalIds) {
    Map<String, Long> ids = new HashMap<>();
    retrieve(externalIds.stream().distinct().map(e -> Json.object().put("externalId", e)).toList())
        .forEach(item -> ids.put(item.path("externalId").asText(), item.path("id").asLong()));
    return ids;
  }

  /** External ids by id. Unknown items, and those without an external id, are left out. */
  public Map<Long, String> externalIds(Collection<Long> ids) {
    Map<Long, String> externalIds = new HashMap<>();
    retrieve(ids.stream().distinct().map(id -> Json.object().put("id", id)).toList()).stream()
        .filter(item -> item.hasNonNull("externalId"))
        .forEach(i -> externalIds.put(i.path("id").asLong(), i.path("externalId").asText()));
    return externalIds;
  }

  private List<JsonNode> retrieve(List<? extends JsonNode> references) {
    List<JsonNode> found = new ArrayList<>();
    for (List<? extends JsonNode> chunk : Chunks.of(references, MAX_ITEMS)) {
      JsonNode body = Json.items(chunk).put("ignoreUnknownIds", true);
      client
          .items(CdfRequest.post(path).json(body).within(BUDGET).needing(capability))
          .forEach(found::add);
    }
    return found;
  }
}
