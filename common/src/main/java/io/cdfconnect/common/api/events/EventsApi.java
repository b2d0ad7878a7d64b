package io.cdfconnect.common.api.events;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.common.client.Budget;
import io.cdfconnect.common.client.Capability;
import io.cdfconnect.common.client.CdfClient;
import io.cdfconnect.common.client.CdfRequest;
import io.cdfconnect.common.json.Json;
import java.util.List;

/** Writes events. CDF has no upsert for them, and refuses a request whole for one item's fault. */
public record EventsApi(CdfClient client) {
  public static final int MAX_ITEMS = 1000;
  public static final Budget BUDGET = new Budget("events", 8, 150);
  public static final Capability WRITE = Capability.write("eventsAcl");

  /** Refused with 409 and a {@code duplicated} list if any external id exists. */
  public void create(List<? extends JsonNode> events) {
    send("/events", Json.items(events));
  }

  /** Refused with 400 and a {@code missing} list if any event does not exist. */
  public void update(List<? extends JsonNode> changes) {
    send("/events/update", Json.items(changes));
  }

  /** Events that do not exist are passed over. */
  public void delete(List<String> externalIds) {
    List<? extends JsonNode> references =
        externalIds.stream().map(id -> Json.object().put("externalId", id)).toList();
    send("/events/delete", Json.items(references).put("ignoreUnknownIds", true));
  }

  private void send(String path, JsonNode body) {
    client.send(CdfRequest.post(path).json(body).within(BUDGET).needing(WRITE));
  }
}
