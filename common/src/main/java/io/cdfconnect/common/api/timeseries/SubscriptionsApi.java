package io.cdfconnect.common.api.timeseries;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.common.api.Chunks;
import io.cdfconnect.common.client.Budget;
import io.cdfconnect.common.client.Capability;
import io.cdfconnect.common.client.CdfClient;
import io.cdfconnect.common.client.CdfRequest;
import io.cdfconnect.common.json.Json;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Finds, creates, updates and reads the datapoint subscription with one external id. */
public record SubscriptionsApi(CdfClient client, String externalId) {
  public static final Capability READ = Capability.read("timeSeriesSubscriptionsAcl");
  public static final Capability WRITE = Capability.write("timeSeriesSubscriptionsAcl");
  public static final Duration RETENTION = Duration.ofDays(7);
  public static final int MAX_PARTITIONS = 100;
  public static final int MAX_MEMBERS = 10_000;

  /** CDF documents no limit, and a long poll holds its place, so every partition gets one. */
  public static final Budget BUDGET = new Budget("subscription data", MAX_PARTITIONS);

  private static final String PATH = "/timeseries/subscriptions";
  private static final int MEMBERS_PER_REQUEST = 100;

  /** A subscription as CDF describes it. Its creation time tells it from a namesake. */
  public record Subscription(
      int partitions, long createdTime, String description, Optional<JsonNode> filter) {}

  /** A member has no id once its series is renamed or deleted, and then gets no more updates. */
  public record Member(List<SeriesId> names, Optional<Long> id) {
    /** The most telling of its names. */
    public SeriesId name() {
      return names.isEmpty() ? new SeriesId.Internal(0) : names.get(names.size() - 1);
    }
  }

  /**
   * A read of some partitions.
   *
   * @param start where those without a cursor begin, such as {@code now}; else at the oldest change
   * @param waitSeconds how long CDF may wait for a change
   */
  public record Read(
      List<Integer> partitions,
      Map<Integer, String> cursors,
      Optional<String> start,
      int waitSeconds) {}

  public Optional<Subscription> find() {
    ObjectNode body = Json.items(List.of(named())).put("ignoreUnknownIds", true);
    return client.call(
        CdfRequest.post(PATH + "/byids").json(body).needing(READ),
        reply ->
            reply.json().required("items").valueStream().findFirst().map(SubscriptionsApi::parse));
  }

  /** Creates it with a filter, or else with the first members; {@link #add} takes the others. */
  public void create(
      String description, int partitions, Optional<JsonNode> filter, List<SeriesId> members) {
    ObjectNode item = named().put("description", description).put("partitionCount", partitions);
    filter.ifPresent(json -> item.set("filter", json));
    item.setAll(ids(members.subList(0, Math.min(members.size(), MEMBERS_PER_REQUEST))));
    client.send(CdfRequest.post(PATH).json(Json.items(List.of(item))).needing(WRITE));
  }

  public void add(List<SeriesId> members) {
    change("add", members);
  }

  public void remove(List<SeriesId> members) {
    change("remove", members);
  }

  public void setFilter(JsonNode filter) {
    ObjectNode update = Json.object();
    update.putObject("filter").set("set", filter);
    update(update);
  }

  public List<Member> members() {
    List<Member> members = new ArrayList<>();
    String cursor = null;
    do {
      CdfRequest request =
          CdfRequest.get(PATH + "/members")
              .query("externalId", externalId)
              .query("limit", MEMBERS_PER_REQUEST)
              .needing(READ);
      JsonNode page =
          client.call(
              cursor == null ? request : request.query("cursor", cursor),
              reply -> {
                JsonNode json = reply.json();
                json.required("items");
                return json;
              });
      page.path("items").forEach(item -> members.add(member(item)));
      cursor = page.path("nextCursor").textValue();
    } while (cursor != null);
    return members;
  }

  /**
   * Reads the changes, Bad and Uncertain points included. A 404 or 408 comes as a refusal.
   *
   * @param limit is passed when one write holds more points, since CDF never divides a write
   */
  public SubscriptionPage read(Read read, int limit) {
    ObjectNode body =
        named()
            .put("limit", limit)
            .put("pollTimeoutSeconds", read.waitSeconds())
            .put("includeStatus", true)
            .put("ignoreBadDataPoints", false)
            .put("treatUncertainAsBad", false);
    read.start().ifPresent(start -> body.put("initializeCursors", start));
    ArrayNode partitions = body.putArray("partitions");
    for (int index : read.partitions()) {
      ObjectNode partition = partitions.addObject().put("index", index);
      Optional.ofNullable(read.cursors().get(index)).ifPresent(c -> partition.put("cursor", c));
    }
    CdfRequest request =
        CdfRequest.post(PATH + "/data/list")
            .json(body)
            .within(BUDGET)
            .needing(READ, TimeSeriesApi.READ)
            .exposing(error -> error.status() == 404 || error.status() == 408);
    return client.call(
        request,
        reply -> {
          SubscriptionPage page = SubscriptionJson.read(reply.body());
          if (!page.cursors().keySet().containsAll(read.partitions())) {
            throw new IOException("a partition's next cursor is missing");
          }
          return page;
        });
  }

  private void change(String operation, List<SeriesId> members) {
    for (List<SeriesId> chunk : Chunks.of(members, MEMBERS_PER_REQUEST)) {
      ObjectNode update = Json.object();
      ids(chunk).forEachEntry((field, ids) -> update.putObject(field).set(operation, ids));
      update(update);
    }
  }

  private void update(ObjectNode update) {
    ObjectNode item = named().set("update", update);
    client.send(CdfRequest.post(PATH + "/update").json(Json.items(List.of(item))).needing(WRITE));
  }

  private ObjectNode named() {
    return Json.object().put("externalId", externalId);
  }

  private static ObjectNode ids(List<SeriesId> members) {
    ObjectNode ids = Json.object();
    for (SeriesId member : members) {
      if (member instanceof SeriesId.Instance instance) {
        ids.withArrayProperty("instanceIds").add(instance.node().toJson());
      } else if (member instanceof SeriesId.External external) {
        ids.withArrayProperty("timeSeriesIds").add(external.externalId());
      }
    }
    return ids;
  }

  private static Subscription parse(JsonNode json) {
    return new Subscription(
        json.required("partitionCount").asInt(),
        json.required("createdTime").asLong(),
        json.path("description").asText(""),
        Optional.ofNullable(json.get("filter")).filter(JsonNode::isObject));
  }

  private static Member member(JsonNode json) {
    return new Member(
        SeriesId.allOf(json),
        Optional.of(json.path("id")).filter(JsonNode::isNumber).map(JsonNode::asLong));
  }
}
