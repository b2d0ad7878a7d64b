package io.cdfconnect.emulator.models;

import static io.cdfconnect.emulator.api.ApiException.badRequest;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.emulator.api.ApiException;
import io.cdfconnect.emulator.api.Json;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/** A project's spaces, containers and views. It starts with the core model. */
public final class Schema {

  final Map<String, ObjectNode> spaces = new TreeMap<>();
  final Map<SchemaId, Container> containers = new LinkedHashMap<>();
  private final Map<SchemaId, ObjectNode> views = new LinkedHashMap<>();
  private final Map<SchemaId, View> resolved = new HashMap<>();

  public Schema() {
    for (String space : List.of(CoreModel.SPACE, CoreModel.UNITS_SPACE)) {
      spaces.put(space, global(Json.newObject().put("space", space)));
    }
    for (ObjectNode definition : CoreModel.containers()) {
      containers.put(SchemaId.read(definition), Container.define(global(definition)));
    }
    CoreModel.views().forEach(view -> views.put(SchemaId.read(view), global(view)));
  }

  static ObjectNode global(ObjectNode definition) {
    return definition.put("isGlobal", true).put("createdTime", 0).put("lastUpdatedTime", 0);
  }

  public void requireSpace(String space) {
    if (!spaces.containsKey(space)) {
      throw badRequest("One or more spaces do not exist: '" + space + "'.");
    }
  }

  /** Refuses a space that does not exist, or that belongs to CDF itself. */
  public void requireWritableSpace(String space) {
    requireSpace(space);
    if (space.equals(CoreModel.SPACE) || space.equals(CoreModel.UNITS_SPACE)) {
      throw badRequest("The space '" + space + "' cannot be changed.");
    }
  }

  boolean hasDefinitionsIn(String space) {
    return space.equals(CoreModel.UNITS_SPACE)
        || Stream.concat(containers.keySet().stream(), views.keySet().stream())
            .anyMatch(id -> id.space().equals(space));
  }

  public Source source(SchemaId id) {
    return id.isView() ? view(id) : container(id);
  }

  public Container container(SchemaId id) {
    Container container = containers.get(id);
    if (container == null) {
      throw badRequest("One or more containers do not exist: '" + id + "'.");
    }
    return container;
  }

  /** The constraints of a container; none if it has been deleted. */
  public JsonNode constraints(SchemaId id) {
    Container container = containers.get(id);
    return container == null
        ? MissingNode.getInstance()
        : container.definition().path("constraints");
  }

  public View view(SchemaId id) {
    return view(id, 0);
  }

  private View view(SchemaId id, int depth) {
    View view = resolved.get(id);
    if (view != null) {
      return view;
    }
    ObjectNode given = views.get(id);
    if (given == null) {
      throw badRequest("One or more views do not exist: '" + id + "'.");
    }
    if (depth > views.size()) {
      throw badRequest("View '" + id + "' implements itself.");
    }
    List<View> parents =
        given.path("implements").valueStream().map(p -> view(SchemaId.read(p), depth + 1)).toList();
    view = View.resolve(given, parents, this::container);
    resolved.put(id, view);
    return view;
  }

  Map<SchemaId, ObjectNode> givenViews() {
    return Collections.unmodifiableMap(views);
  }

  /** Changes containers or views, and undoes it all unless every view still resolves. */
  void change(BiConsumer<Map<SchemaId, Container>, Map<SchemaId, ObjectNode>> change) {
    Map<SchemaId, Container> oldContainers = new LinkedHashMap<>(containers);
    Map<SchemaId, ObjectNode> oldViews = new LinkedHashMap<>(views);
    try {
      change.accept(containers, views);
      resolved.clear();
      views.keySet().forEach(this::view);
    } catch (ApiException e) {
      containers.clear();
      containers.putAll(oldContainers);
      views.clear();
      views.putAll(oldViews);
      resolved.clear();
      throw e;
    }
  }
}
