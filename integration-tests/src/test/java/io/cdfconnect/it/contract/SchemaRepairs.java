package io.cdfconnect.it.contract;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.emulator.api.Json;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Turns the schemas of Cognite's OpenAPI document into JSON Schema that says what the API does: it
 * mends the document's known flaws, and closes objects, so that a misspelt field is an error.
 */
final class SchemaRepairs {
  private static final String SCHEMAS = "#/components/schemas/";
  private static final List<String> COMBINERS = List.of("allOf", "anyOf");

  /** The document lists only some capabilities, so this object stays open. */
  private static final String OPEN = SCHEMAS + "Capability";

  private final JsonNode original;
  private final ObjectNode definitions = Json.newObject();

  SchemaRepairs(JsonNode document) {
    original = document;
    document
        .at("/components/schemas")
        .forEachEntry((name, schema) -> definitions.set(name, repair(schema)));
    mendFlaws();
  }

  private void mendFlaws() {
    // The API takes a null for a property, and "NaN" or an infinity for a Bad datapoint.
    definitions
        .withArray("/RawPropertyValueV3/anyOf")
        .add(Json.newObject().put("type", "null"))
        .add(Json.newObject().put("type", "array").put("maxItems", 0));
    ObjectNode number =
        definitions.withObject("/GetDoubleDatapoint/allOf/1/properties/value").removeAll();
    number
        .putArray("anyOf")
        .add(Json.newObject().put("type", "number"))
        .add(Json.newObject().set("enum", Json.tree(List.of("NaN", "Infinity", "-Infinity"))));
    // Every apply must reply with this list, even one that deletes nothing.
    definitions.withObjectProperty("DeletedInstances").remove("minItems");
    // Replies borrow the rule of writes that there be a value, though all may be null or deleted.
    ObjectNode values =
        definitions.withObjectProperty("PropertyValueGroupV3").deepCopy().without("minProperties");
    for (String holder : List.of("ViewOrContainer", "ContainerWithData")) {
      definitions.withObjectProperty(holder).set("additionalProperties", values);
    }
    // A container's property may be named "1st" or "flow-rate", but a view could then not map it.
    definitions
        .withObject("/ViewPropertyDefinition/allOf/1/properties/containerPropertyIdentifier")
        .removeAll()
        .put("pattern", "^[a-zA-Z0-9][a-zA-Z0-9_-]{0,253}[a-zA-Z0-9]?$");
    // A prefix is text in the endpoints' descriptions, but an object in the schema.
    definitions
        .withObject("/PrefixFilter/properties/prefix/properties/value")
        .removeAll()
        .put("type", "string");
    // Meant for the map of an enum's values, but put on each value, against the document's own
    // example.
    definitions
        .withObject("/EnumProperty/properties/values/additionalProperties")
        .remove("minProperties");
    // Required, but not declared.
    definitions.withObject("/GetSequenceColumnDTO/properties/id").put("type", "integer");
  }

  /** A schema of the document, with all that it refers to. */
  JsonNode standalone(JsonNode schema) {
    return whole(schema).set("$defs", definitions);
  }

  /** Repairs a schema that describes a whole value, not one part of an {@code allOf}. */
  private ObjectNode whole(JsonNode schema) {
    ObjectNode repaired = repair(schema);
    return namesAllFields(schema, new HashSet<>())
        ? repaired.put("unevaluatedProperties", false)
        : repaired;
  }

  private ObjectNode repair(JsonNode schema) {
    ObjectNode repaired =
        Json.pick(
            schema,
            "type",
            "enum",
            "minimum",
            "maximum",
            "minLength",
            "maxLength",
            "minItems",
            "maxItems",
            "uniqueItems",
            "minProperties",
            "maxProperties");
    if (schema.has("$ref")) {
      repaired.put("$ref", schema.path("$ref").asText().replace(SCHEMAS, "#/$defs/"));
    }
    if (schema.has("pattern")) {
      // The pattern for "no NUL" is escaped twice.
      repaired.put("pattern", schema.path("pattern").asText().replace("\\\\x00", "\\x00"));
    }
    if (schema.path("required").isArray()) {
      repaired.set("required", schema.get("required"));
    }
    schema
        .path("properties")
        .forEachEntry(
            (name, field) -> repaired.withObjectProperty("properties").set(name, whole(field)));
    for (String keyword : List.of("items", "additionalProperties")) {
      if (schema.has(keyword)) {
        repaired.set(
            keyword,
            schema.get(keyword).isObject() ? whole(schema.get(keyword)) : schema.get(keyword));
      }
    }
    for (String combiner : COMBINERS) {
      parts(schema, combiner)
          .forEach(part -> repaired.withArrayProperty(combiner).add(repair(part)));
    }
    return repaired;
  }

  /** Several {@code oneOf}s overlap, so all are read as {@code anyOf}. */
  private static List<JsonNode> parts(JsonNode schema, String combiner) {
    return Json.elements(
        combiner.equals("anyOf") && schema.has("oneOf")
            ? schema.get("oneOf")
            : schema.path(combiner));
  }

  private boolean namesAllFields(JsonNode schema, Set<String> followed) {
    String reference = schema.path("$ref").asText();
    if (!reference.isEmpty()) {
      Set<String> further = new HashSet<>(followed);
      return !reference.equals(OPEN)
          && further.add(reference)
          && namesAllFields(original.at(reference.substring(1)), further);
    }
    List<JsonNode> choices = parts(schema, "anyOf");
    return !schema.path("properties").isEmpty()
        || parts(schema, "allOf").stream().anyMatch(part -> namesAllFields(part, followed))
        || (!choices.isEmpty()
            && choices.stream().allMatch(part -> namesAllFields(part, followed)));
  }
}
