package io.cdfconnect.emulator.models;

import static io.cdfconnect.emulator.api.ApiException.badRequest;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.emulator.api.ApiException;
import io.cdfconnect.emulator.api.Json;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;

/** A project's spaces, containers and views. It starts with the core model's time series. */
public final class Schema {
  static final String CORE_SPACE = "cdf_cdm";

  final Map<String, ObjectNode> spaces = new TreeMap<>();
  final Map<SchemaId, Container> containers = new LinkedHashMap<>();
  private final Map<SchemaId, ObjectNode> views = new LinkedHashMap<>();
  private final Map<SchemaId, View> resolved = new HashMap<>();

  public Schema() {
    spaces.put(CORE_SPACE, global(Json.newObject().put("space", CORE_SPACE)));
    for (JsonNode definition : coreModel().path("containers")) {
      Container container = Container.define(global((ObjectNode) definition));
      // Each core view maps its container, and implements the views before it.
      ObjectNode view = global(Json.pick(definition, "space", "externalId").put("version", "v1"));
      for (ObjectNode parent : views.values()) {
        view.withArrayProperty("implements")
            .add(Json.pick(parent, "space", "externalId", "version").put("type", "view"));
      }
      for (String name : container.columns().keySet()) {
        view.withObjectProperty("properties")
            .putObject(name)
            .put("containerPropertyIdentifier", name)
            .set(
                "container", Json.pick(definition, "space", "externalId").put("type", "container"));
      }
      containers.put(container.id(), container);
      views.put(SchemaId.read(view), view);
    }
  }

  private static JsonNode coreModel() {
    try (InputStream in = requireNonNull(Schema.class.getResourceAsStream("core-model.json"))) {
      return Json.parse(in.readAllBytes());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static ObjectNode global(ObjectNode definition) {
    return definition.put("isGlobal", true).put("createdTime", 0).put("lastUpdatedTime", 0);
  }

  public void requireSpace(String space) {
    if (!spaces.containsKey(space)) {
      throw badRequest("One or more spaces do not exist: '" + space + "'.");
    }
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
