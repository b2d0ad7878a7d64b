package io.cdfconnect.emulator.models;

import static io.cdfconnect.emulator.api.ApiException.badRequest;
import static io.cdfconnect.emulator.api.Rules.anything;
import static io.cdfconnect.emulator.api.Rules.array;
import static io.cdfconnect.emulator.api.Rules.bool;
import static io.cdfconnect.emulator.api.Rules.either;
import static io.cdfconnect.emulator.api.Rules.integer;
import static io.cdfconnect.emulator.api.Rules.mapOf;
import static io.cdfconnect.emulator.api.Rules.matching;
import static io.cdfconnect.emulator.api.Rules.object;
import static io.cdfconnect.emulator.api.Rules.oneOfTexts;
import static io.cdfconnect.emulator.api.Rules.text;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.emulator.api.Json;
import io.cdfconnect.emulator.api.ObjectRule;
import io.cdfconnect.emulator.api.Rule;
import io.cdfconnect.emulator.api.Rules;
import io.cdfconnect.emulator.api.Violation;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A container, with its definition as CDF returns it. */
public record Container(SchemaId id, ObjectNode definition, Map<String, Column> columns)
    implements Source {
  private static final ObjectRule LISTABLE =
      object()
          .required("type", Rules.ANY_TEXT)
          .optional("list", bool())
          .optional("maxListSize", integer(1, 2000));
  private static final Rule TYPE = Container::checkType;
  private static final Rule PROPERTY =
      Shapes.described(object())
          .required("type", TYPE)
          .optional("nullable", bool())
          .optional("immutable", bool())
          .optional("autoIncrement", bool().and(on -> !on.asBoolean(), "is not emulated"))
          .optional("defaultValue", anything())
          // CDF sets the states itself, but takes a definition back as it was read.
          .optional("constraintState", Rules.ANY_OBJECT);
  private static final Rule CONSTRAINT =
      either(
          constraint -> constraint.has("require"),
          object()
              .required("require", Shapes.CONTAINER)
              .optional("constraintType", oneOfTexts("requires"))
              .optional("state", Rules.ANY_TEXT),
          object()
              .required("properties", array(Shapes.NAME, 1, 100))
              .optional("constraintType", oneOfTexts("uniqueness"))
              .optional("bySpace", bool())
              .optional("state", Rules.ANY_TEXT));
  private static final Set<String> RESERVED =
      Set.of(
          "space",
          "externalId",
          "createdTime",
          "lastUpdatedTime",
          "deletedTime",
          "edge_id",
          "node_id",
          "project_id",
          "property_group",
          "seq",
          "tg_table_name",
          "extensions");

  static final Rule PROPERTY_NAME =
      matching("[a-zA-Z0-9][a-zA-Z0-9_-]{0,253}[a-zA-Z0-9]?")
          .and(name -> !RESERVED.contains(name.asText()), "is a reserved name");
  static final Rule USED_FOR = oneOfTexts("node", "edge", "all", "record");

  static final Rule SHAPE =
      Shapes.described(Shapes.NAMED)
          .optional("usedFor", USED_FOR)
          .required("properties", mapOf(PROPERTY_NAME, PROPERTY, 1, 1000))
          .optional("constraints", mapOf(text(1, 43), CONSTRAINT, 0, 10))
          .optional("indexes", mapOf(text(1, 43), Rules.ANY_OBJECT, 0, 10));

  private static void checkType(JsonNode type) {
    Rule shape =
        switch (type.path("type").asText()) {
          case "text" ->
              LISTABLE
                  .optional("maxTextSize", integer(1, 128_000))
                  .optional("collation", Rules.ANY_TEXT);
          case "float32", "float64" -> LISTABLE.optional("unit", Rules.ANY_OBJECT);
          case "boolean",
              "int32",
              "int64",
              "timestamp",
              "date",
              "json",
              "timeseries",
              "file",
              "sequence" ->
              LISTABLE;
          case "direct" -> LISTABLE.optional("container", Shapes.CONTAINER);
          case "enum" ->
              object()
                  .required("type", Rules.ANY_TEXT)
                  .required(
                      "values",
                      mapOf(
                          matching("(?!(true|false|null)$)[_A-Za-z][_0-9A-Za-z]{0,126}"),
                          Shapes.described(object()),
                          1,
                          32))
                  .optional("unknownValue", Rules.ANY_TEXT);
          default -> throw new Violation("must name a known type");
        };
    shape.check(type);
  }

  /** Fills in the defaults of a definition that meets {@link #SHAPE}. */
  static Container define(ObjectNode definition) {
    SchemaId id = SchemaId.read(definition);
    definition.put("usedFor", definition.path("usedFor").asText("node"));
    boolean records = definition.path("usedFor").asText().equals("record");
    if (!records && definition.path("properties").size() > 100) {
      throw badRequest("Container '" + id + "' may have at most 100 properties");
    }
    Map<String, Column> columns = new LinkedHashMap<>();
    for (Map.Entry<String, JsonNode> entry : definition.path("properties").properties()) {
      ObjectNode property = (ObjectNode) entry.getValue();
      ObjectNode type = property.withObjectProperty("type");
      if (records
          && (type.has("container")
              || Set.of("timeseries", "file", "sequence").contains(type.path("type").asText()))) {
        throw badRequest(
            "The type of property '" + entry.getKey() + "' cannot be used for records");
      }
      if (!type.has("values")) {
        type.put("list", type.path("list").asBoolean());
      }
      property.put("nullable", property.path("nullable").asBoolean(true));
      property.put("immutable", property.path("immutable").asBoolean()).put("autoIncrement", false);
      property.putObject("constraintState");
      Column column = new Column(id, entry.getKey(), property, new PropertyType(type));
      if (property.has("defaultValue")) {
        column.accept(property.path("defaultValue"));
      }
      columns.put(entry.getKey(), column);
    }
    for (String field : List.of("constraints", "indexes")) {
      definition
          .withObjectProperty(field)
          .forEach(each -> ((ObjectNode) each).put("state", "current"));
    }
    return new Container(id, definition, columns);
  }

  public String usedFor() {
    return definition.path("usedFor").asText();
  }

  /** Whether a row can be made without any value. */
  public boolean allowsEmptyRow() {
    return columns.values().stream()
        .noneMatch(c -> c.required() && !c.definition().has("defaultValue"));
  }

  /** A first row: the written values and the defaults, in the order of the definition. */
  public ObjectNode newRow(JsonNode written) {
    ObjectNode row = Json.newObject();
    columns.forEach(
        (name, column) -> {
          if (written.has(name)) {
            row.set(name, written.get(name));
          } else if (column.definition().has("defaultValue")) {
            row.set(name, column.accept(column.definition().path("defaultValue")));
          } else if (column.required()) {
            throw badRequest(
                "Missing value for non-nullable property '" + name + "' in '" + id + "'.");
          }
        });
    return row.removeNulls();
  }

  /** Refuses a new definition that would drop a property or change what one holds. */
  void checkSuccessor(Container next) {
    if (!usedFor().equals(next.usedFor())) {
      throw badRequest("Cannot change 'usedFor' of container '" + id + "'");
    }
    columns.forEach(
        (name, column) -> {
          JsonNode type = next.definition.path("properties").path(name).path("type");
          if (!Json.pick(type, "type", "list")
              .equals(Json.pick(column.definition().path("type"), "type", "list"))) {
            throw badRequest(
                "Cannot remove or change the type of property '" + name + "' in '" + id + "'");
          }
        });
  }
}
