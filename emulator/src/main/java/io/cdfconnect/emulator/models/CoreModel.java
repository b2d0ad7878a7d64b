package io.cdfconnect.emulator.models;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.emulator.api.Json;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Cognite's core data model, without annotations and 3D.
 *
 * <p>Each entry of {@code core-model.json} gives a container and a view of the same name. A
 * property is written as a container's type, with these additions: {@code as} is its name in the
 * view, {@code to} the view that a relation points to, {@code checked} makes the target need data
 * in that view's container, and {@code readOnly} marks what only CDF writes. {@code reverse} lists
 * the view's reverse relations.
 */
public final class CoreModel {
  public static final String SPACE = "cdf_cdm";

  /** The space that holds a node for each unit of the catalog. */
  public static final String UNITS_SPACE = "cdf_cdm_units";

  public static final SchemaId DESCRIBABLE = new SchemaId(SPACE, "CogniteDescribable");
  public static final SchemaId ASSET = new SchemaId(SPACE, "CogniteAsset");
  public static final SchemaId TIME_SERIES = new SchemaId(SPACE, "CogniteTimeSeries");
  public static final SchemaId UNIT = new SchemaId(SPACE, "CogniteUnit");

  private static final JsonNode ENTRIES = load();
  private static final Set<String> READ_ONLY = readOnly();

  private CoreModel() {}

  /** Whether a container is that of a concept such as an asset, not a feature that many share. */
  public static boolean isConcept(SchemaId container) {
    return container.space().equals(SPACE) && ENTRIES.path(container.name()).has("implements");
  }

  static boolean isReadOnly(SchemaId container, String property) {
    return container.space().equals(SPACE) && READ_ONLY.contains(container.name() + "." + property);
  }

  static List<ObjectNode> containers() {
    List<ObjectNode> containers = new ArrayList<>();
    ENTRIES.forEachEntry(
        (name, entry) -> {
          ObjectNode container = named(name).put("usedFor", entry.path("usedFor").asText("node"));
          ObjectNode properties = container.putObject("properties");
          entry.path("properties").forEachEntry((id, given) -> properties.set(id, stored(given)));
          containers.add(container);
        });
    return containers;
  }

  static List<ObjectNode> views() {
    List<ObjectNode> views = new ArrayList<>();
    ENTRIES.forEachEntry((name, entry) -> views.add(view(name, entry)));
    return views;
  }

  static ObjectNode dataModel() {
    ObjectNode model = named("CogniteCore").put("version", "v1");
    ENTRIES.forEachEntry((name, entry) -> model.withArrayProperty("views").add(viewNamed(name)));
    return model;
  }

  private static ObjectNode stored(JsonNode given) {
    ObjectNode property = Json.pick(given, "nullable", "immutable", "defaultValue");
    ObjectNode type = Json.pick(given, "type", "list", "maxListSize", "values");
    if (given.path("checked").asBoolean()) {
      type.set("container", containerNamed(given.path("to").asText()));
    }
    return property.set("type", type);
  }

  private static ObjectNode view(String name, JsonNode entry) {
    ObjectNode view = named(name).put("version", "v1");
    for (JsonNode parent : entry.path("implements")) {
      view.withArrayProperty("implements").add(viewNamed(parent.asText()));
    }
    ObjectNode properties = view.putObject("properties");
    for (var given : entry.path("properties").properties()) {
      ObjectNode property =
          properties.putObject(given.getValue().path("as").asText(given.getKey()));
      property.put("containerPropertyIdentifier", given.getKey());
      property.set("container", containerNamed(name));
      if (given.getValue().has("to")) {
        property.set("source", viewNamed(given.getValue().path("to").asText()));
      }
    }
    for (var reverse : entry.path("reverse").properties()) {
      String[] through = reverse.getValue().asText().split("\\.", 2);
      ObjectNode property = properties.putObject(reverse.getKey());
      property.put("connectionType", "multi_reverse_direct_relation");
      property.set("source", viewNamed(through[0]));
      property
          .putObject("through")
          .put("identifier", through[1])
          .set("source", viewNamed(through[0]));
    }
    return view;
  }

  private static ObjectNode named(String externalId) {
    return Json.newObject().put("space", SPACE).put("externalId", externalId);
  }

  private static ObjectNode containerNamed(String externalId) {
    return named(externalId).put("type", "container");
  }

  private static ObjectNode viewNamed(String externalId) {
    return named(externalId).put("version", "v1").put("type", "view");
  }

  private static Set<String> readOnly() {
    Set<String> names = new HashSet<>();
    for (var entry : ENTRIES.properties()) {
      for (var property : entry.getValue().path("properties").properties()) {
        if (property.getValue().path("readOnly").asBoolean()) {
          names.add(entry.getKey() + "." + property.getKey());
        }
      }
    }
    return names;
  }

  private static JsonNode load() {
    try (InputStream in = requireNonNull(CoreModel.class.getResourceAsStream("core-model.json"))) {
      return Json.parse(in.readAllBytes());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
