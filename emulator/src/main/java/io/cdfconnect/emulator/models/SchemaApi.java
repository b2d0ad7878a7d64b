package io.cdfconnect.emulator.models;

import static io.cdfconnect.emulator.api.Access.READ_MODELS;
import static io.cdfconnect.emulator.api.Access.WRITE_MODELS;
import static io.cdfconnect.emulator.api.Rules.bool;
import static io.cdfconnect.emulator.api.Rules.object;
import static io.cdfconnect.emulator.models.Definitions.found;
import static io.cdfconnect.emulator.models.Definitions.named;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.emulator.api.Access;
import io.cdfconnect.emulator.api.ApiException;
import io.cdfconnect.emulator.api.Json;
import io.cdfconnect.emulator.api.Reply;
import io.cdfconnect.emulator.api.Request;
import io.cdfconnect.emulator.api.Routes;
import io.cdfconnect.emulator.api.Rule;
import io.cdfconnect.emulator.control.ProjectContext;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;

/** Writes and reads spaces, containers and views. A look-up leaves out what does not exist. */
public final class SchemaApi {
  private static final Set<String> RESERVED_SPACES =
      Set.of(
          "space",
          "cdf",
          "dms",
          "pg3",
          "shared",
          "system",
          "node",
          "edge",
          CoreModel.SPACE,
          CoreModel.UNITS_SPACE);
  private static final Rule SPACE =
      Shapes.described(object())
          .required(
              "space",
              Shapes.SPACE.and(space -> !RESERVED_SPACES.contains(space.asText()), "is reserved"));
  private static final String INHERITED = "includeInheritedProperties";

  private final Schema schema;
  private final Definitions definitions;
  private final Predicate<String> holdsInstances;

  /** {@code holdsInstances} says whether a space has any nodes or edges. */
  public SchemaApi(ProjectContext context, Schema schema, Predicate<String> holdsInstances) {
    this.holdsInstances = holdsInstances;
    this.schema = schema;
    this.definitions = new Definitions(context, schema);
  }

  public void register(Routes routes) {
    routes.post("/models/spaces", this::applySpaces).needs(WRITE_MODELS);
    routes.post("/models/spaces/byids", this::spacesByIds).needs(READ_MODELS);
    routes.post("/models/spaces/delete", this::deleteSpaces).needs(WRITE_MODELS);
    routes.get("/models/spaces", this::listSpaces).needs(READ_MODELS);
    routes.post("/models/containers", this::applyContainers).needs(WRITE_MODELS);
    routes
        .post("/models/containers/byids", r -> containers(r, named(r, Shapes.NAMED)))
        .needs(READ_MODELS);
    routes.post("/models/containers/delete", this::deleteContainers).needs(WRITE_MODELS);
    routes.get("/models/containers", this::listContainers).needs(READ_MODELS);
    routes.post("/models/views", this::applyViews).needs(WRITE_MODELS);
    routes.post("/models/views/byids", this::viewsByIds).needs(READ_MODELS);
    routes.post("/models/views/delete", this::deleteViews).needs(WRITE_MODELS);
    routes.get("/models/views", this::listViews).needs(READ_MODELS);
    new DataModelsApi(definitions).register(routes);
  }

  private Reply applySpaces(Request request) {
    List<ObjectNode> spaces = named(request, SPACE);
    for (ObjectNode space : spaces) {
      Access.require(request.access().covers(WRITE_MODELS, space.path("space").asText()));
    }
    for (ObjectNode space : spaces) {
      String name = space.path("space").asText();
      schema.spaces.put(name, definitions.stamp(space, schema.spaces.get(name)));
    }
    return Reply.ok(Json.envelope(spaces));
  }

  private Reply spacesByIds(Request request) {
    return found(
        request,
        named(request, object().required("space", Shapes.SPACE)).stream()
            .map(item -> schema.spaces.get(item.path("space").asText()))
            .filter(Objects::nonNull)
            .toList());
  }

  /** Only an empty space can be deleted. The reply leaves out those that did not exist. */
  private Reply deleteSpaces(Request request) {
    List<ObjectNode> named = named(request, object().required("space", Shapes.SPACE));
    for (ObjectNode item : named) {
      String space = item.path("space").asText();
      Access.require(request.access().covers(WRITE_MODELS, space));
      if (holdsInstances.test(space) || schema.hasDefinitionsIn(space)) {
        throw ApiException.badRequest("The space '" + space + "' is not empty.");
      }
    }
    List<ObjectNode> deleted =
        named.stream()
            .filter(item -> schema.spaces.containsKey(item.path("space").asText()))
            .toList();
    deleted.forEach(item -> schema.spaces.remove(item.path("space").asText()));
    return Reply.ok(Json.envelope(deleted));
  }

  private Reply listSpaces(Request request) {
    return definitions.list(request, request.query(Definitions.LIST), schema.spaces.values());
  }

  private Reply applyContainers(Request request) {
    List<ObjectNode> given = definitions.writable(request, Container.SHAPE);
    schema.change(
        (containers, views) -> {
          for (ObjectNode definition : given) {
            Container container = Container.define(definition);
            Container old = containers.put(container.id(), container);
            if (old != null) {
              old.checkSuccessor(container);
            }
            definitions.stamp(definition, old == null ? null : old.definition());
          }
        });
    return containers(request, given);
  }

  private Reply containers(Request request, List<ObjectNode> named) {
    return found(
        request,
        named.stream()
            .map(item -> schema.containers.get(SchemaId.read(item)))
            .filter(Objects::nonNull)
            .map(Container::definition)
            .toList());
  }

  private Reply deleteContainers(Request request) {
    List<ObjectNode> doomed = definitions.writable(request, Shapes.NAMED);
    schema.change(
        (containers, views) -> doomed.forEach(item -> containers.remove(SchemaId.read(item))));
    return Reply.ok(Json.envelope(doomed));
  }

  /** Containers for records are listed only when {@code usedFor} asks for them. */
  private Reply listContainers(Request request) {
    JsonNode query =
        request.query(Definitions.LIST_IN_SPACE.optional("usedFor", Container.USED_FOR));
    List<String> uses =
        query.has("usedFor") ? request.queryValues("usedFor") : List.of("node", "edge", "all");
    return definitions.list(
        request,
        query,
        schema.containers.values().stream()
            .filter(container -> uses.contains(container.usedFor()))
            .map(Container::definition)
            .toList());
  }

  private Reply applyViews(Request request) {
    List<ObjectNode> given = definitions.writable(request, View.SHAPE);
    schema.change(
        (containers, views) -> {
          for (ObjectNode view : given) {
            SchemaId id = SchemaId.read(view);
            views.put(id, definitions.stamp(view, views.get(id)));
          }
        });
    return Reply.ok(Json.envelope(describe(given, Json.newObject())));
  }

  private Reply viewsByIds(Request request) {
    List<ObjectNode> views = Definitions.versionsNamed(request, schema.givenViews().values());
    return found(request, describe(views, request.query(object().optional(INHERITED, bool()))));
  }

  private Reply deleteViews(Request request) {
    List<ObjectNode> doomed = definitions.writable(request, Shapes.VERSIONED);
    schema.change((containers, views) -> doomed.forEach(item -> views.remove(SchemaId.read(item))));
    return Reply.ok(Json.envelope(doomed));
  }

  private Reply listViews(Request request) {
    JsonNode query = request.query(Definitions.LIST_VERSIONS.optional(INHERITED, bool()));
    return definitions.list(
        request,
        query,
        describe(Definitions.versionsListed(query, schema.givenViews().values()), query));
  }

  private List<ObjectNode> describe(Collection<ObjectNode> views, JsonNode query) {
    boolean inherited = query.path(INHERITED).asBoolean(true);
    return views.stream()
        .map(view -> schema.view(SchemaId.read(view)).describe(inherited, schema::container))
        .toList();
  }
}
