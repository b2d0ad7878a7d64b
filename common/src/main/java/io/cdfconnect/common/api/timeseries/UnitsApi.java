package io.cdfconnect.common.api.timeseries;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.common.api.Chunks;
import io.cdfconnect.common.client.CdfClient;
import io.cdfconnect.common.client.CdfRequest;
import io.cdfconnect.common.json.Json;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Looks up units in CDF's catalog, which needs no capability. */
public record UnitsApi(CdfClient client) {
  private static final int MAX_ITEMS = 1000;

  /** Those of the external ids that the catalog has. */
  public Set<String> known(List<String> externalIds) {
    Set<String> known = new HashSet<>();
    for (List<String> chunk : Chunks.of(externalIds, MAX_ITEMS)) {
      JsonNode body =
          Json.items(chunk.stream().map(id -> Json.object().put("externalId", id)).toList())
              .put("ignoreUnknownIds", true);
      client
          .items(CdfRequest.post("/units/byids").json(body))
          .forEach(unit -> known.add(unit.path("externalId").asText()));
    }
    return known;
  }
}
