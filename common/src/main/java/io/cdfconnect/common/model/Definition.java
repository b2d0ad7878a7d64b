package io.cdfconnect.common.model;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * A view or a container as CDF describes it.
 *
 * @param usedFor {@code node}, {@code edge}, {@code all} (those two) or {@code record}
 * @param writable false for a view that leaves out a required property of one of its containers
 * @param properties those that hold values, inherited ones included, by identifier
 * @param connections a view's properties that only describe edges or reverse relations
 */
public record Definition(
    DefinitionId id,
    String usedFor,
    boolean writable,
    List<Property> properties,
    Set<String> connections) {

  /** Reads an item of {@code /models/views/byids} or {@code /models/containers/byids}. */
  public static Definition of(DefinitionId id, JsonNode json) {
    List<Property> properties = new ArrayList<>();
    Set<String> connections = new HashSet<>();
    for (Map.Entry<String, JsonNode> entry : json.required("properties").properties()) {
      // connectionType may be left at its default, but only a mapped property has a container.
      if (id instanceof ViewId && !entry.getValue().has("container")) {
        connections.add(entry.getKey());
      } else {
        properties.add(
            Property.of(
                entry.getKey(), entry.getValue(), storedAs(id, entry.getKey(), entry.getValue())));
      }
    }
    // CDF promises no order, and a schema whose fields moved would be registered as a new one.
    properties.sort(Comparator.comparing(Property::identifier));
    return new Definition(
        id,
        json.path("usedFor").asText("node"),
        json.path("writable").asBoolean(true),
        List.copyOf(properties),
        Set.copyOf(connections));
  }

  /** A view may map a container's property under any name. */
  private static String storedAs(DefinitionId id, String identifier, JsonNode property) {
    JsonNode container = id instanceof ViewId ? property.path("container") : id.toJson();
    return container.path("space").asText()
        + ":"
        + container.path("externalId").asText()
        + "."
        + property.path("containerPropertyIdentifier").asText(identifier);
  }

  /** This definition with those properties, be they known or not, as {@link PropertyType#OTHER}. */
  public Definition withUntyped(Set<String> identifiers) {
    List<Property> all = new ArrayList<>(properties);
    all.removeIf(property -> identifiers.contains(property.identifier()));
    identifiers.stream().sorted().map(Property::untyped).forEach(all::add);
    return new Definition(id, usedFor, writable, List.copyOf(all), connections);
  }

  public boolean holdsRecords() {
    return usedFor.equals("record");
  }

  public boolean holds(InstanceType type) {
    return usedFor.equals("all") || usedFor.equals(type.cdfName());
  }

  /** For messages: {@code view plant:Pump/v1 is for nodes}. */
  public String describeUse() {
    String use = usedFor.equals("all") ? "nodes and edges" : usedFor + "s";
    return id.kind() + " " + id + " is for " + use;
  }
}
