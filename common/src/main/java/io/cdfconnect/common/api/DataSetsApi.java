package io.cdfconnect.common.api;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.common.client.Capability;
import io.cdfconnect.common.client.CdfClient;
import io.cdfconnect.common.client.CdfRequest;
import io.cdfconnect.common.client.FatalException;
import io.cdfconnect.common.json.Json;
import io.cdfconnect.common.text.Text;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Translates between a data set's external id and its numeric id. */
public record DataSetsApi(CdfClient client) {
  public static final Capability READ = Capability.read("datasetsAcl");

  private static final int MAX_ITEMS = 1000;

  /** The id of the data set that a config key names; a {@link FatalException} if there is none. */
  public long require(String externalId, String key) {
    Long id = ids(List.of(externalId)).get(externalId);
    if (id == null) {
      throw new FatalException(
          "Project %s has no data set with external id %s that the login can see. Create it, or correct %s."
              .formatted(client.project(), Text.quote(externalId), key));
    }
    return id;
  }

  /** Ids by external id. Unknown ones are left out. */
  public Map<String, Long> ids(Collection<String> externalIds) {
    Map<String, Long> ids = new HashMap<>();
    retrieve(externalIds.stream().distinct().map(e -> Json.object().put("externalId", e)).toList())
        .forEach(set -> ids.put(set.path("externalId").asText(), set.path("id").asLong()));
    return ids;
  }

  /** External ids by id. Unknown data sets, and those without an external id, are left out. */
  public Map<Long, String> externalIds(Collection<Long> ids) {
    Map<Long, String> externalIds = new HashMap<>();
    for (JsonNode set :
        retrieve(ids.stream().distinct().map(id -> Json.object().put("id", id)).toList())) {
      if (set.hasNonNull("externalId")) {
        externalIds.put(set.path("id").asLong(), set.path("externalId").asText());
      }
    }
    return externalIds;
  }

  private List<JsonNode> retrieve(List<? extends JsonNode> references) {
    List<JsonNode> found = new ArrayList<>();
    for (List<? extends JsonNode> chunk : Chunks.of(references, MAX_ITEMS)) {
      JsonNode body = Json.items(chunk).put("ignoreUnknownIds", true);
      client.items(CdfRequest.post("/datasets/byids").json(body).needing(READ)).forEach(found::add);
    }
    return found;
  }
}
