package io.cdfconnect.common.api.models;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.common.api.EncodedItems;
import io.cdfconnect.common.client.Budget;
import io.cdfconnect.common.client.Capability;
import io.cdfconnect.common.client.CdfClient;
import io.cdfconnect.common.client.CdfRequest;
import io.cdfconnect.common.json.Json;
import io.cdfconnect.common.model.InstanceId;
import io.cdfconnect.common.model.InstanceType;
import io.cdfconnect.common.model.ViewId;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Writes, deletes and follows nodes and edges. A write or delete is all or nothing. */
public final class InstancesApi {
  public static final int MAX_ITEMS = 1000;

  // CDF counts these per project, not per login.
  public static final Budget APPLY = new Budget("instance writes", 4);
  public static final Budget DELETE = new Budget("instance deletes", 2);
  public static final Budget QUERY = new Budget("instance queries", 4);

  // Cognite's API document names the second list; projects grant the first.
  public static final Capability WRITE = Capability.write("dataModelInstancesAcl", "dataModelsAcl");
  public static final Capability READ = Capability.read("dataModelInstancesAcl", "dataModelsAcl");

  private static final String RESULT = "changes";

  private final CdfClient client;

  /**
   * How instances are written.
   *
   * @param replace whether properties that an item leaves out are reset rather than kept
   * @param autoCreate whether missing ends of edges and targets of relations are created
   */
  public record Apply(boolean replace, boolean autoCreate) {}

  /**
   * Which changes are followed.
   *
   * @param mode {@code onePhase}, {@code twoPhase} or {@code noBackfill}
   */
  public record Sync(InstanceType type, ViewId view, JsonNode filter, String mode) {}

  public InstancesApi(CdfClient client) {
    this.client = client;
  }

  /** Creates or updates the instances, each given as encoded JSON. */
  public void apply(List<byte[]> items, Apply how) {
    ObjectNode options =
        Json.object()
            .put("replace", how.replace())
            .put("autoCreateDirectRelations", how.autoCreate())
            .put("autoCreateStartNodes", how.autoCreate())
            .put("autoCreateEndNodes", how.autoCreate());
    client.send(
        write(CdfRequest.post("/models/instances").json(EncodedItems.body(options, items)), APPLY));
  }

  /**
   * Creates those of the nodes that do not exist, and returns their ids. The others stay as they
   * are.
   */
  public Set<InstanceId> createNodes(List<ObjectNode> nodes) {
    ObjectNode body =
        Json.items(nodes.stream().map(node -> node.deepCopy().put("existingVersion", 0)).toList())
            .put("skipOnVersionConflict", true)
            .put("autoCreateDirectRelations", false);
    return client
        .items(write(CdfRequest.post("/models/instances").json(body), APPLY))
        .valueStream()
        .filter(item -> item.path("wasModified").asBoolean())
        .map(InstanceId::of)
        .collect(Collectors.toSet());
  }

  /** Deletes the instances, each given as encoded JSON. Returns how many of them existed. */
  public int delete(List<byte[]> items) {
    CdfRequest request = CdfRequest.post("/models/instances/delete").json(EncodedItems.body(items));
    return client.items(write(request, DELETE)).size();
  }

  /**
   * Reads the changes after a cursor, or from the start. A timeout comes as a refusal.
   *
   * @param acceptExpired whether to go on from a cursor so old that deletes may be missing
   */
  public SyncPage sync(Sync sync, @Nullable String cursor, int limit, boolean acceptExpired) {
    ObjectNode body = Json.object().put("allowExpiredCursorsAndAcceptMissedDeletes", acceptExpired);
    body.putObject("with")
        .putObject(RESULT)
        .put("limit", limit)
        .put("mode", sync.mode())
        // A sync that starts over, as after a crash in its first page, must not miss a delete.
        .put("skipAlreadyDeleted", false)
        .putObject(sync.type().cdfName() + "s")
        .set("filter", sync.filter());
    ObjectNode source = body.putObject("select").putObject(RESULT).putArray("sources").addObject();
    source.set("source", sync.view().toReference());
    source.putArray("properties").add("*");
    if (cursor != null) {
      body.putObject("cursors").put(RESULT, cursor);
    }
    return client.call(
        query("/models/instances/sync", body)
            .exposing(error -> error.status() == 408)
            .exposingTimeouts(),
        reply -> {
          JsonNode json = reply.json();
          JsonNode items = json.path("items").path(RESULT);
          return SyncPage.of(
              reply, items, json.path("nextCursor").path(RESULT), items.size() >= limit);
        });
  }

  /**
   * Those of at most {@link #MAX_ITEMS} instances that exist now, with data in the view if one is
   * given.
   */
  public List<JsonNode> existing(InstanceType type, @Nullable ViewId view, List<InstanceId> ids) {
    ObjectNode body =
        Json.items(
            ids.stream().map(id -> id.toJson().put("instanceType", type.cdfName())).toList());
    if (view != null) {
      body.putArray("sources").addObject().set("source", view.toReference());
    }
    return client
        .items(query("/models/instances/byids", body))
        .valueStream()
        .filter(item -> !item.hasNonNull("deletedTime"))
        .filter(item -> view == null || !view.valuesIn(item).isMissingNode())
        .toList();
  }

  private static CdfRequest query(String path, ObjectNode body) {
    return CdfRequest.post(path)
        .json(body)
        .within(QUERY)
        .needing(READ, ModelsApi.READ)
        .retrying(error -> error.status() == 409);
  }

  private static CdfRequest write(CdfRequest request, Budget budget) {
    // No write fails on its version, so a 409 is a deadlock or a schema lock.
    return request
        .within(budget)
        .needing(WRITE, ModelsApi.READ)
        .retrying(error -> error.status() == 409);
  }
}
