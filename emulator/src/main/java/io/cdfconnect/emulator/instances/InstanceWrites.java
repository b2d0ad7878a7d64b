package io.cdfconnect.emulator.instances;

import static io.cdfconnect.emulator.api.ApiException.badRequest;
import static io.cdfconnect.emulator.api.Rules.array;
import static io.cdfconnect.emulator.api.Rules.bool;
import static io.cdfconnect.emulator.api.Rules.either;
import static io.cdfconnect.emulator.api.Rules.items;
import static io.cdfconnect.emulator.api.Rules.object;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.emulator.api.Access;
import io.cdfconnect.emulator.api.ApiException;
import io.cdfconnect.emulator.api.Budget;
import io.cdfconnect.emulator.api.Json;
import io.cdfconnect.emulator.api.ObjectRule;
import io.cdfconnect.emulator.api.Reply;
import io.cdfconnect.emulator.api.Request;
import io.cdfconnect.emulator.api.Routes;
import io.cdfconnect.emulator.api.Rule;
import io.cdfconnect.emulator.api.Rules;
import io.cdfconnect.emulator.control.ProjectContext;
import io.cdfconnect.emulator.control.Writes;
import io.cdfconnect.emulator.models.Schema;
import io.cdfconnect.emulator.models.Shapes;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Applies and deletes instances, all or nothing. */
public final class InstanceWrites {
  private static final Budget APPLY = new Budget("instances apply", 0, 0, 4, 0);
  private static final Budget DELETE = new Budget("instances delete", 0, 0, 2, 0);
  private static final ObjectRule VERSIONED =
      InstanceKey.SHAPE.optional("existingVersion", Rules.EPOCH);
  private static final ObjectRule NODE =
      VERSIONED
          .optional("type", Shapes.INSTANCE)
          .optional("sources", Shapes.written(Shapes.SOURCE));
  private static final Rule EDGE =
      NODE.required("type", Shapes.INSTANCE)
          .required("startNode", Shapes.INSTANCE)
          .required("endNode", Shapes.INSTANCE);
  private static final Rule BULK =
      object()
          .required(
              "items", array(either(item -> InstanceKey.read(item).isEdge(), EDGE, NODE), 0, 1000))
          .optional("delete", array(VERSIONED, 0, 1000))
          .optional("autoCreateDirectRelations", bool())
          .optional("autoCreateStartNodes", bool())
          .optional("autoCreateEndNodes", bool())
          .optional("skipOnVersionConflict", bool())
          .optional("replace", bool())
          .and(
              body -> body.path("items").size() + body.path("delete").size() <= 1000,
              "must have at most 1000 items and deletes");

  private final ProjectContext context;
  private final Schema schema;
  private final InstanceStore store;

  public InstanceWrites(ProjectContext context, Schema schema, InstanceStore store) {
    this.context = context;
    this.schema = schema;
    this.store = store;
  }

  public void register(Routes routes) {
    routes.post("/models/instances", this::apply).needs(Access.WRITE_INSTANCES).within(APPLY);
    routes
        .post("/models/instances/delete", this::delete)
        .needs(Access.WRITE_INSTANCES)
        .within(DELETE);
  }

  private Reply apply(Request request) {
    JsonNode body = request.json(BULK);
    request.countItems(body.path("items").size() + body.path("delete").size());
    boolean skipConflicts = body.path("skipOnVersionConflict").asBoolean();
    Set<InstanceKey> seen = new HashSet<>();
    List<JsonNode> writes = admitted(request, body.path("items"), seen, skipConflicts);
    List<JsonNode> named = admitted(request, body.path("delete"), seen, skipConflicts);
    List<InstanceKey> deletes = deletable(named);

    Transaction transaction = new Transaction(schema, store, request.access(), body, context.now());
    ObjectNode reply = Json.envelope(writes.stream().map(transaction::stage).toList());
    transaction.finish().forEach(instance -> store.put(instance, request));
    for (JsonNode item : writes) {
      String id = item.path("externalId").asText();
      context.writes().accepted(Writes.Kind.INSTANCE, id, context.now());
      context.landings().written(Writes.Kind.INSTANCE, id, () -> item);
    }
    reply.putArray("deleted").addAll(remove(named, deletes));
    return Reply.ok(reply);
  }

  private Reply delete(Request request) {
    JsonNode body = request.json(items(VERSIONED, 1000));
    List<JsonNode> named = admitted(request, body.path("items"), new HashSet<>(), false);
    return Reply.ok(Json.envelope(remove(named, deletable(named))));
  }

  /** Those of the named instances that exist, once it is clear that all of them may go. */
  private List<InstanceKey> deletable(List<JsonNode> named) {
    List<InstanceKey> existing =
        named.stream().map(InstanceKey::read).filter(key -> store.find(key) != null).toList();
    if (existing.stream().anyMatch(store::isUsedAsType)) {
      throw badRequest("Attempted to delete a node which is used as a type");
    }
    if (!store.hasRoomToDelete(existing.size())) {
      throw badRequest("Limit exceeded");
    }
    return existing;
  }

  private List<ObjectNode> remove(List<JsonNode> named, List<InstanceKey> existing) {
    named.forEach(
        item -> context.landings().deleted(Writes.Kind.INSTANCE, item.path("externalId").asText()));
    existing.forEach(store::delete);
    return existing.stream().map(InstanceKey::toJson).toList();
  }

  /** The items to act on, once none is repeated, in an unknown space or of too old a version. */
  private List<JsonNode> admitted(
      Request request, JsonNode list, Set<InstanceKey> seen, boolean skipConflicts) {
    List<JsonNode> admitted = new ArrayList<>();
    for (JsonNode item : list) {
      InstanceKey key = InstanceKey.read(item);
      Access.require(request.access().covers(Access.WRITE_INSTANCES, key.space()));
      schema.requireWritableSpace(key.space());
      if (!seen.add(key)) {
        throw badRequest(
            "Duplicate %s externalIds for space '%s' present in request: %s"
                .formatted(key.instanceType(), key.space(), key.externalId()));
      }
      Instance stored = store.find(key);
      if (stored == null
          || stored.version() <= item.path("existingVersion").asLong(Long.MAX_VALUE)) {
        admitted.add(item);
      } else if (!skipConflicts) {
        throw new ApiException(409, "A version conflict caused the ingest to fail.");
      }
    }
    return admitted;
  }
}
