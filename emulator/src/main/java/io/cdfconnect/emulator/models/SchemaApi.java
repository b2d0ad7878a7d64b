package io.cdfconnect.emulator.models;

import static io.cdfconnect.emulator.api.ApiException.badRequest;
import static io.cdfconnect.emulator.api.Rules.bool;
import static io.cdfconnect.emulator.api.Rules.items;
import static io.cdfconnect.emulator.api.Rules.object;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.emulator.api.Json;
import io.cdfconnect.emulator.api.ObjectRule;
import io.cdfconnect.emulator.api.Reply;
import io.cdfconnect.emulator.api.Request;
import io.cdfconnect.emulator.api.Routes;
import io.cdfconnect.emulator.api.Rule;
import io.cdfconnect.emulator.control.ProjectContext;
import io.cdfconnect.emulator.resources.SmallList;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Writes and reads spaces, containers and views. A look-up leaves out what does not exist. */
public final class SchemaApi {
  private static final String READ = "dataModelsAcl:READ";
  private static final String WRITE = "dataModelsAcl:WRITE";
  private static final Set<String> RESERVED_SPACES =
      Set.of("space", "cdf", "dms", "pg3", "shared", "system", "node", "edge", Schema.CORE_SPACE);
  private static final Rule SPACE =
      Shapes.described(object())
          .required(
              "space",
              Shapes.SPACE.and(space -> !RESERVED_SPACES.contains(space.asText()), "is reserved"));
  private static final ObjectRule LIST =
      SmallList.parameters(1000).optional("includeGlobal", bool());
  private static final ObjectRule LIST_IN_SPACE = LIST.optional("space", Shapes.SPACE);
  private static final String INHERITED = "includeInheritedProperties";

  private final ProjectContext context;
  private final Schema schema;

  public SchemaApi(ProjectContext context, Schema schema) {
    this.context = context;
    this.schema = schema;
  }

  public void register(Routes routes) {
    routes.post("/models/spaces", this::applySpaces).needs(WRITE);
    routes.post("/models/spaces/byids", this::spacesByIds).needs(READ);
    routes.get("/models/spaces", r -> list(r, r.query(LIST), schema.spaces.values())).needs(READ);
    routes.post("/models/containers", this::applyContainers).needs(WRITE);
    routes.post("/models/containers/byids", r -> containers(named(r, Shapes.NAMED))).needs(READ);
    routes.post("/models/containers/delete", this::deleteContainers).needs(WRITE);
    routes.get("/models/containers", this::listContainers).needs(READ);
    routes.post("/models/views", this::applyViews).needs(WRITE);
    routes.post("/models/views/byids", this::viewsByIds).needs(READ);
    routes.post("/models/views/delete", this::deleteViews).needs(WRITE);
    routes.get("/models/views", this::listViews).needs(READ);
  }

  private Reply applySpaces(Request request) {
    List<ObjectNode> spaces = named(request, SPACE);
    for (ObjectNode space : spaces) {
      String name = space.path("space").asText();
      schema.spaces.put(name, stamp(space, schema.spaces.get(name)));
    }
    return Reply.ok(Json.envelope(spaces));
  }

  private Reply spacesByIds(Request request) {
    return Reply.ok(
        Json.envelope(
            named(request, object().required("space", Shapes.SPACE)).stream()
                .map(item -> schema.spaces.get(item.path("space").asText()))
                .filter(Objects::nonNull)
                .toList()));
  }

  private Reply applyContainers(Request request) {
    List<ObjectNode> definitions = writable(named(request, Container.SHAPE));
    schema.change(
        (containers, views) -> {
          for (ObjectNode definition : definitions) {
            Container container = Container.define(definition);
            Container old = containers.put(container.id(), container);
            if (old != null) {
              old.checkSuccessor(container);
            }
            stamp(definition, old == null ? null : old.definition());
          }
        });
    return containers(definitions);
  }

  private Reply containers(List<ObjectNode> named) {
    return Reply.ok(
        Json.envelope(
            named.stream()
                .map(item -> schema.containers.get(SchemaId.read(item)))
                .filter(Objects::nonNull)
                .map(Container::definition)
                .toList()));
  }

  private Reply deleteContainers(Request request) {
    List<ObjectNode> doomed = writable(named(request, Shapes.NAMED));
    schema.change(
        (containers, views) -> doomed.forEach(item -> containers.remove(SchemaId.read(item))));
    return Reply.ok(Json.envelope(doomed));
  }

  private Reply listContainers(Request request) {
    return list(
        request,
        request.query(LIST_IN_SPACE),
        schema.containers.values().stream().map(Container::definition).toList());
  }

  private Reply applyViews(Request request) {
    List<ObjectNode> definitions = writable(named(request, View.SHAPE));
    schema.change(
        (containers, views) ->
            definitions.forEach(
                view ->
                    views.put(SchemaId.read(view), stamp(view, views.get(SchemaId.read(view))))));
    return Reply.ok(Json.envelope(describe(definitions, Json.newObject())));
  }

  private Reply viewsByIds(Request request) {
    List<ObjectNode> found = new ArrayList<>();
    for (ObjectNode item : named(request, Shapes.NAMED.optional("version", Shapes.VERSION))) {
      schema.givenViews().values().stream()
          .filter(
              view ->
                  item.propertyStream()
                      .allMatch(part -> part.getValue().equals(view.path(part.getKey()))))
          .forEach(found::add);
    }
    return Reply.ok(
        Json.envelope(describe(found, request.query(object().optional(INHERITED, bool())))));
  }

  private Reply deleteViews(Request request) {
    List<ObjectNode> doomed =
        writable(named(request, Shapes.NAMED.required("version", Shapes.VERSION)));
    schema.change((containers, views) -> doomed.forEach(item -> views.remove(SchemaId.read(item))));
    return Reply.ok(Json.envelope(doomed));
  }

  private Reply listViews(Request request) {
    JsonNode query =
        request.query(LIST_IN_SPACE.optional(INHERITED, bool()).optional("allVersions", bool()));
    Map<JsonNode, ObjectNode> shown = new LinkedHashMap<>();
    for (ObjectNode view : schema.givenViews().values()) {
      shown.put(
          query.path("allVersions").asBoolean() ? view : Json.pick(view, "space", "externalId"),
          view);
    }
    return list(request, query, describe(shown.values(), query));
  }

  private List<ObjectNode> describe(Collection<ObjectNode> views, JsonNode query) {
    boolean inherited = query.path(INHERITED).asBoolean(true);
    return views.stream()
        .map(view -> schema.view(SchemaId.read(view)).describe(inherited, schema::container))
        .toList();
  }

  private Reply list(Request request, JsonNode query, Collection<ObjectNode> all) {
    List<ObjectNode> shown =
        all.stream()
            .filter(
                item ->
                    query.path("includeGlobal").asBoolean() || !item.path("isGlobal").asBoolean())
            .filter(item -> !query.has("space") || query.path("space").equals(item.path("space")))
            .toList();
    return Reply.ok(SmallList.page(context, request, query, 10, shown));
  }

  private static List<ObjectNode> named(Request request, Rule item) {
    return request
        .json(items(item, 100))
        .path("items")
        .valueStream()
        .map(each -> each.<ObjectNode>deepCopy())
        .toList();
  }

  private List<ObjectNode> writable(List<ObjectNode> definitions) {
    for (ObjectNode definition : definitions) {
      String space = definition.path("space").asText();
      schema.requireSpace(space);
      if (space.equals(Schema.CORE_SPACE)) {
        throw badRequest("The space '" + space + "' cannot be changed.");
      }
    }
    return definitions;
  }

  /** Adds the times; a definition that has not changed keeps its old ones. */
  private ObjectNode stamp(ObjectNode definition, @Nullable ObjectNode old) {
    long now = context.now();
    definition.put("isGlobal", false).put("createdTime", now).put("lastUpdatedTime", now);
    if (old != null) {
      definition.setAll(Json.pick(old, "createdTime", "lastUpdatedTime"));
      if (!definition.equals(old)) {
        definition.put("lastUpdatedTime", now);
      }
    }
    return definition;
  }
}
