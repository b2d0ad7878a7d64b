package io.cdfconnect.emulator.models;

import static io.cdfconnect.emulator.api.ApiException.badRequest;
import static io.cdfconnect.emulator.api.Rules.array;
import static io.cdfconnect.emulator.api.Rules.either;
import static io.cdfconnect.emulator.api.Rules.mapOf;
import static io.cdfconnect.emulator.api.Rules.object;
import static io.cdfconnect.emulator.api.Rules.oneOfTexts;
import static io.cdfconnect.emulator.api.Rules.text;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.emulator.api.Json;
import io.cdfconnect.emulator.api.ObjectRule;
import io.cdfconnect.emulator.api.Rule;
import io.cdfconnect.emulator.api.Rules;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * A view, resolved against the containers and the views that it implements.
 *
 * @param given the definition as it was written
 * @param properties all of them as CDF returns them, inherited ones and connections too
 */
public record View(
    SchemaId id, ObjectNode given, ObjectNode properties, Map<String, Column> columns)
    implements Source {
  private static final Rule MAPPED =
      Shapes.described(object())
          .required("container", Shapes.CONTAINER)
          .required("containerPropertyIdentifier", text(1, 255))
          .optional("source", Shapes.VIEW);
  private static final ObjectRule CONNECTION =
      Shapes.described(object()).required("source", Shapes.VIEW);
  private static final Rule EDGES =
      CONNECTION
          .required("type", Shapes.INSTANCE)
          .optional("connectionType", oneOfTexts("single_edge_connection", "multi_edge_connection"))
          .optional("edgeSource", Shapes.VIEW)
          .optional("direction", oneOfTexts("outwards", "inwards"));
  private static final Rule REVERSE =
      CONNECTION
          .required(
              "connectionType",
              oneOfTexts("single_reverse_direct_relation", "multi_reverse_direct_relation"))
          .required(
              "through",
              object().required("source", Shapes.SOURCE).required("identifier", Shapes.NAME));

  static final Rule SHAPE =
      Shapes.described(Shapes.NAMED)
          .required("version", Shapes.VERSION)
          .optional("filter", Rules.ANY_OBJECT)
          .optional("implements", array(Shapes.VIEW, 0, 10))
          .optional(
              "properties",
              mapOf(
                  Container.PROPERTY_NAME,
                  either(
                      p -> p.has("container"),
                      MAPPED,
                      either(p -> p.has("through"), REVERSE, EDGES)),
                  0,
                  100));

  /** Later parents override earlier ones, and the view's own properties override them all. */
  static View resolve(
      ObjectNode given, List<View> parents, Function<SchemaId, Container> containers) {
    ObjectNode properties = Json.newObject();
    parents.forEach(parent -> properties.setAll(parent.properties));
    given
        .path("properties")
        .forEachEntry(
            (name, own) ->
                properties.set(
                    name, own.has("container") ? mapped(own, containers) : connection(own)));
    Map<String, Column> columns = new LinkedHashMap<>();
    properties.forEachEntry(
        (name, property) -> {
          if (property.has("container")) {
            columns.put(name, column(property, containers));
          }
        });
    return new View(SchemaId.read(given), given, properties, columns);
  }

  private static Column column(JsonNode property, Function<SchemaId, Container> containers) {
    Container container = containers.apply(SchemaId.read(property.path("container")));
    if (container.usedFor().equals("record")) {
      throw badRequest("A view cannot map the record container '" + container.id() + "'");
    }
    return container.column(property.path("containerPropertyIdentifier").asText());
  }

  private static ObjectNode mapped(JsonNode own, Function<SchemaId, Container> containers) {
    ObjectNode property = column(own, containers).definition().deepCopy();
    property.setAll(
        Json.pick(own, "name", "description", "container", "containerPropertyIdentifier"));
    property.withObjectProperty("type").setAll(Json.pick(own, "source"));
    return property;
  }

  private static ObjectNode connection(JsonNode own) {
    ObjectNode property = own.deepCopy();
    return own.has("through")
        ? property.put("targetsList", false)
        : property
            .put("connectionType", own.path("connectionType").asText("multi_edge_connection"))
            .put("direction", own.path("direction").asText("outwards"));
  }

  ObjectNode describe(boolean inherited, Function<SchemaId, Container> containers) {
    ObjectNode view = given.deepCopy();
    ObjectNode shown = properties.deepCopy();
    view.set(
        "properties",
        inherited
            ? shown
            : shown.retain(
                given.path("properties").propertyStream().map(Map.Entry::getKey).toList()));
    view.withArrayProperty("implements");
    List<Container> mapped = containers().stream().map(containers).toList();
    ArrayNode references = view.putArray("mappedContainers");
    mapped.forEach(
        c ->
            references.add(
                Json.pick(c.definition(), "space", "externalId").put("type", "container")));
    boolean writable =
        mapped.stream()
            .flatMap(container -> container.columns().values().stream())
            .allMatch(
                c ->
                    !c.required()
                        || c.definition().has("defaultValue")
                        || columns.containsValue(c));
    return view.put(
            "usedFor",
            mapped.stream()
                .map(Container::usedFor)
                .filter(use -> !use.equals("all"))
                .findFirst()
                .orElse("all"))
        .put("writable", writable && !mapped.isEmpty())
        .put("queryable", !mapped.isEmpty() || given.has("filter"));
  }
}
