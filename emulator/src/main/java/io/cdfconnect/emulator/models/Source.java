package io.cdfconnect.emulator.models;

import static io.cdfconnect.emulator.api.ApiException.badRequest;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** A container or a view: something that properties are written and read through. */
public sealed interface Source permits Container, View {
  SchemaId id();

  /** The properties that hold values, by the names they have here. */
  Map<String, Column> columns();

  default Column column(String name) {
    Column column = columns().get(name);
    if (column == null) {
      throw badRequest("Property '" + name + "' does not exist in '" + id() + "'.");
    }
    return column;
  }

  default Set<SchemaId> containers() {
    return columns().values().stream()
        .map(Column::container)
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }

  /** The columns that a list of names selects, where a star is all of them. */
  default Map<String, Column> select(JsonNode names) {
    Map<String, Column> selected = new LinkedHashMap<>();
    for (JsonNode name : names) {
      if (name.asText().equals("*")) {
        return columns();
      }
      selected.put(name.asText(), column(name.asText()));
    }
    return selected;
  }
}
