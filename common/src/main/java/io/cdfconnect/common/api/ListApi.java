package io.cdfconnect.common.api;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.common.client.Budget;
import io.cdfconnect.common.client.CdfClient;
import io.cdfconnect.common.client.CdfReply;
import io.cdfconnect.common.client.CdfRequest;
import io.cdfconnect.common.client.RefusedException;
import io.cdfconnect.common.json.Json;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * Lists and counts one kind of resource by when it was last updated.
 *
 * @param filter the user's {@code advancedFilter}, or {@code filter} for files
 */
public record ListApi(CdfClient client, ListedResource resource, @Nullable JsonNode filter) {
  public static final int MAX_LIMIT = 1000;
  public static final int MAX_PARTITIONS = 10;
  public static final Budget BUDGET = new Budget("list", MAX_PARTITIONS, 23);
  public static final String UPDATED = "lastUpdatedTime";

  /**
   * Reads a page, oldest first where the resource can be sorted. A 408 comes as a {@link
   * RefusedException}, for the caller to ask for less.
   *
   * @param partition such as {@code 2/10}; each partition is sorted on its own
   */
  public ListPage<JsonNode> list(
      TimeWindow window, @Nullable String partition, @Nullable String cursor, int limit) {
    ObjectNode body = query(window).put("limit", limit);
    if (resource.hasAdvancedQueries()) {
      body.putArray("sort").addObject().put("order", "asc").putArray("property").add(UPDATED);
    }
    if (partition != null) {
      body.put("partition", partition);
    }
    if (cursor != null) {
      body.put("cursor", cursor);
    }
    return client.call(
        request("list", body).exposing(error -> error.status() == 408), ListApi::page);
  }

  /** How many items a window holds. Aggregates are the first calls that CDF sheds: one try only. */
  public OptionalLong count(TimeWindow window) {
    CdfRequest request =
        request("aggregate", query(window)).exposing(error -> error.status() != 401);
    try {
      JsonNode count = client.items(request).path(0).path("count");
      return count.isNumber() ? OptionalLong.of(count.asLong()) : OptionalLong.empty();
    } catch (RefusedException e) {
      return OptionalLong.empty();
    }
  }

  /** Makes the cheapest call that tries the filter and the access, and returns CDF's time. */
  public long probe() {
    return client.call(
        request("list", query(TimeWindow.EMPTY).put("limit", 1)),
        reply -> {
          reply.json().required("items");
          return reply.time();
        });
  }

  private ObjectNode query(TimeWindow window) {
    ObjectNode body = Json.object();
    if (filter != null) {
      body.set(resource.hasAdvancedQueries() ? "advancedFilter" : "filter", filter.deepCopy());
    }
    // Both bounds are inclusive here.
    body.withObjectProperty("filter")
        .putObject(UPDATED)
        .put("min", window.after() + 1)
        .put("max", window.until());
    return body;
  }

  private CdfRequest request(String action, JsonNode body) {
    return CdfRequest.post("/" + resource + "/" + action)
        .json(body)
        .within(BUDGET)
        .needing(resource.read());
  }

  private static ListPage<JsonNode> page(CdfReply reply) throws IOException {
    JsonNode json = reply.json();
    JsonNode listed = json.required("items");
    List<JsonNode> items = new ArrayList<>(listed.size());
    for (JsonNode item : listed) {
      if (!item.path("id").isIntegralNumber() || !item.path(UPDATED).isIntegralNumber()) {
        throw new IOException("an item lacks its id or " + UPDATED);
      }
      items.add(item);
    }
    return new ListPage<>(items, json.path("nextCursor").textValue(), reply.body().length);
  }
}
