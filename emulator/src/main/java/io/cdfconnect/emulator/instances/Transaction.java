package io.cdfconnect.emulator.instances;

import static io.cdfconnect.emulator.api.ApiException.badRequest;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.emulator.api.Access;
import io.cdfconnect.emulator.api.Json;
import io.cdfconnect.emulator.models.Column;
import io.cdfconnect.emulator.models.Container;
import io.cdfconnect.emulator.models.CoreModel;
import io.cdfconnect.emulator.models.Schema;
import io.cdfconnect.emulator.models.SchemaId;
import io.cdfconnect.emulator.models.Source;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Works out all that an apply changes, so that a refusal leaves nothing behind. */
final class Transaction {
  private static final int MAX_INSTANCES = 5_000_000;

  /** A node that must exist, and perhaps have data in a container, once the request is applied. */
  private record Target(
      InstanceKey node, @Nullable SchemaId container, String role, boolean autoCreate) {}

  private final Schema schema;
  private final InstanceStore store;
  private final Access access;
  private final JsonNode options;
  private final long now;
  private final Map<InstanceKey, Instance> changed = new LinkedHashMap<>();
  private final List<Target> targets = new ArrayList<>();

  Transaction(Schema schema, InstanceStore store, Access access, JsonNode options, long now) {
    this.access = access;
    this.schema = schema;
    this.store = store;
    this.options = options;
    this.now = now;
  }

  /** Stages one item, and returns its entry for the reply. */
  ObjectNode stage(JsonNode item) {
    InstanceKey key = InstanceKey.read(item);
    Instance old = store.find(key);
    ObjectNode links = old == null ? Json.newObject() : old.links().deepCopy();
    links.setAll(Json.pick(item, "type", "startNode", "endNode"));
    if (item.has("type")) {
      relation(item.path("type"), null);
    }
    if (key.isEdge()) {
      targets.add(
          new Target(
              InstanceKey.node(item.path("startNode")),
              null,
              "start node of an edge",
              options.path("autoCreateStartNodes").asBoolean()));
      targets.add(
          new Target(
              InstanceKey.node(item.path("endNode")),
              null,
              "end node of an edge",
              options.path("autoCreateEndNodes").asBoolean()));
    }
    Map<SchemaId, ObjectNode> rows = new HashMap<>(old == null ? Map.of() : old.rows());
    written(item)
        .forEach(
            (id, values) -> rows.put(id, merge(key, schema.container(id), rows.get(id), values)));

    if (old != null && links.equals(old.links()) && rows.equals(old.rows())) {
      return old.summary().put("wasModified", false);
    }
    Instance next =
        new Instance(
            key,
            old == null ? 1 : old.version() + 1,
            old == null ? now : old.created(),
            now,
            0,
            links,
            Map.copyOf(rows));
    changed.put(key, next);
    return next.summary().put("wasModified", true);
  }

  /** The item's values by container. A replace touches every container that a source maps. */
  private Map<SchemaId, ObjectNode> written(JsonNode item) {
    Map<SchemaId, ObjectNode> written = new LinkedHashMap<>();
    for (JsonNode entry : item.path("sources")) {
      Source source = schema.source(SchemaId.read(entry.path("source")));
      Access.require(access.covers(Access.READ_MODELS, source.id().space()));
      for (SchemaId id : source.containers()) {
        // A node written through a core view is an asset, say, even if it has only a name.
        if (replaces() || (CoreModel.isConcept(id) && schema.container(id).allowsEmptyRow())) {
          written.putIfAbsent(id, Json.newObject());
        }
      }
      for (Map.Entry<String, JsonNode> property : entry.path("properties").properties()) {
        Column column = source.column(property.getKey());
        if (column.readOnly()) {
          throw badRequest("Property '" + property.getKey() + "' is maintained by CDF.");
        }
        JsonNode value = column.accept(property.getValue());
        written
            .computeIfAbsent(column.container(), unused -> Json.newObject())
            .set(column.name(), value);
        if (column.type().isRelation()) {
          column
              .relations(value)
              .forEach(reference -> relation(reference, column.type().targetContainer()));
        }
      }
    }
    return written;
  }

  private ObjectNode merge(
      InstanceKey key, Container container, @Nullable ObjectNode old, ObjectNode values) {
    if (!container.usedFor().equals("all") && !container.usedFor().equals(key.instanceType())) {
      throw badRequest(
          "Container '" + container.id() + "' cannot be used for " + key.instanceType() + "s.");
    }
    ObjectNode row =
        old == null || replaces()
            ? container.newRow(values)
            : old.deepCopy().<ObjectNode>setAll(values).removeNulls();
    for (Column column : container.columns().values()) {
      if (old != null && column.readOnly()) {
        row.setAll(Json.pick(old, column.name()));
      }
      if (old != null
          && column.immutable()
          && old.has(column.name())
          && !old.path(column.name()).equals(row.path(column.name()))) {
        throw badRequest(
            "Cannot update immutable property '%s.%s.%s'"
                .formatted(container.id().space(), container.id().name(), column.name()));
      }
    }
    return row;
  }

  private boolean replaces() {
    return options.path("replace").asBoolean();
  }

  private void relation(JsonNode reference, @Nullable SchemaId container) {
    boolean autoCreate =
        container == null && options.path("autoCreateDirectRelations").asBoolean(true);
    targets.add(
        new Target(
            InstanceKey.node(reference), container, "target of a direct relation", autoCreate));
  }

  /** Checks what only the whole request can tell, and returns the versions to store. */
  Collection<Instance> finish() {
    targets.stream().filter(Target::autoCreate).forEach(this::createIfMissing);
    targets.forEach(this::check);
    Constraints.check(schema, store, changed);
    if (store.size() + changed.values().stream().filter(instance -> instance.version() == 1).count()
        > MAX_INSTANCES) {
      throw badRequest("The request could not be applied.");
    }
    return changed.values();
  }

  private void createIfMissing(Target target) {
    schema.requireSpace(target.node().space());
    if (current(target.node()) == null) {
      Access.require(access.covers(Access.WRITE_INSTANCES, target.node().space()));
      changed.put(target.node(), Instance.empty(target.node(), now));
    }
  }

  private void check(Target target) {
    Access.require(access.covers(Access.READ_INSTANCES, target.node().space()));
    Instance node = current(target.node());
    if (node == null
        || (target.container() != null && !node.rows().containsKey(target.container()))) {
      throw badRequest(
          "Node with external id '%s' was referenced as the %s, but it does not exist."
              .formatted(target.node().externalId(), target.role()));
    }
  }

  private @Nullable Instance current(InstanceKey key) {
    Instance staged = changed.get(key);
    return staged == null ? store.find(key) : staged;
  }
}
