package io.cdfconnect.common.api.models;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.common.api.EncodedItems;
import io.cdfconnect.common.api.models.StreamsApi.RecordStream;
import io.cdfconnect.common.client.Budget;
import io.cdfconnect.common.client.Capability;
import io.cdfconnect.common.client.CdfClient;
import io.cdfconnect.common.client.CdfError;
import io.cdfconnect.common.client.CdfRequest;
import io.cdfconnect.common.json.Json;
import io.cdfconnect.common.model.ContainerId;
import io.cdfconnect.common.model.InstanceId;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Writes, deletes and follows the records of one stream. A write can succeed in part. */
public final class RecordsApi {
  public static final int MAX_ITEMS = 1000;
  public static final int MAX_SYNC_CONTAINERS = 10;

  public static final Budget INGEST = new Budget("record writes", 15, 30);
  public static final Budget QUERY_IMMUTABLE = new Budget("record queries", 7, 7);
  private static final Budget QUERY_MUTABLE = new Budget("record queries", 22, 30);

  public static final Capability WRITE = Capability.write("streamRecordsAcl");
  public static final Capability READ = Capability.read("streamRecordsAcl");

  private final CdfClient client;
  private final RecordStream stream;

  /** The ways to change a stream. An immutable one takes only the first. */
  public enum Operation {
    INGEST(""),
    UPSERT("/upsert"),
    DELETE("/delete");

    private final String path;

    Operation(String path) {
      this.path = "/streams/{}/records" + path;
    }
  }

  /** What became of one record of a write that failed in part; the code is as in HTTP. */
  public record Result(int code, String message) {}

  /** Which changes are followed. */
  public record Sync(List<ContainerId> containers, Optional<JsonNode> filter) {}

  public RecordsApi(CdfClient client, RecordStream stream) {
    this.client = client;
    this.stream = stream;
  }

  /**
   * Sends the records, each given as encoded JSON. A partial failure is not retried: it comes as a
   * refusal, which {@link #results} reads.
   */
  public void write(Operation operation, List<byte[]> items) {
    client.send(
        CdfRequest.post(operation.path, stream.externalId())
            .json(EncodedItems.body(items))
            .within(INGEST)
            .needing(WRITE, ModelsApi.READ)
            .exposing(error -> !results(error).isEmpty())
            .retrying(error -> error.status() == 409));
  }

  /** The per-record results in an error; empty unless it is a partial failure. */
  public static Map<InstanceId, Result> results(CdfError error) {
    Map<InstanceId, Result> results = new HashMap<>();
    for (JsonNode item : error.details().path("partial")) {
      results.put(
          new InstanceId(item.path("space").asText(), item.path("externalId").asText()),
          new Result(item.path("code").asInt(error.status()), item.path("message").asText()));
    }
    return results;
  }

  /** Reads the changes after a cursor. A timeout comes as a refusal. */
  public SyncPage syncAfter(Sync sync, String cursor, int limit) {
    return sync(sync, Json.object().put("cursor", cursor), limit);
  }

  /** As {@link #syncAfter}, from an age such as {@code 2d-ago}. */
  public SyncPage syncSince(Sync sync, String age, int limit) {
    return sync(sync, Json.object().put("initializeCursor", age), limit);
  }

  private SyncPage sync(Sync sync, ObjectNode body, int limit) {
    ArrayNode sources = body.put("limit", limit).putArray("sources");
    for (ContainerId container : sync.containers()) {
      ObjectNode source = sources.addObject();
      source.set("source", container.toReference());
      source.putArray("properties").add("*");
    }
    sync.filter().ifPresent(filter -> body.set("filter", filter));
    CdfRequest request =
        CdfRequest.post("/streams/{}/records/sync", stream.externalId())
            .json(body)
            .within(stream.mutable() ? QUERY_MUTABLE : QUERY_IMMUTABLE)
            .needing(READ, ModelsApi.READ)
            .exposing(error -> error.status() == 408 || error.status() == 404)
            .exposingTimeouts();
    return client.call(
        request,
        reply -> {
          JsonNode json = reply.json();
          return SyncPage.of(
              reply,
              json.path("items"),
              json.path("nextCursor"),
              json.required("hasNext").asBoolean());
        });
  }
}
