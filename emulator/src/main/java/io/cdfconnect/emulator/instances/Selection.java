package io.cdfconnect.emulator.instances;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.emulator.api.Access;
import io.cdfconnect.emulator.api.Json;
import io.cdfconnect.emulator.models.Column;
import io.cdfconnect.emulator.models.CoreModel;
import io.cdfconnect.emulator.models.Schema;
import io.cdfconnect.emulator.models.SchemaId;
import io.cdfconnect.emulator.models.View;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** The views and properties that a read asks for. */
final class Selection {
  private record Part(SchemaId view, Map<String, Column> columns, Predicate<Instance> hasData) {}

  private final List<Part> parts = new ArrayList<>();

  /** Reads {@code sources}; one without a list of properties selects them all. */
  Selection(Schema schema, InstanceFilters filters, JsonNode sources) {
    for (JsonNode entry : sources) {
      View view = schema.view(SchemaId.read(entry.path("source")));
      parts.add(
          new Part(
              view.id(),
              entry.has("properties") ? view.select(entry.path("properties")) : view.columns(),
              filters.hasData(view)));
    }
  }

  /** The instances that a caller sees. It is refused outright if it may not read the views. */
  Predicate<Instance> visibleTo(Access access) {
    parts.forEach(part -> Access.require(access.covers(Access.READ_MODELS, part.view().space())));
    return instance -> access.covers(Access.READ_INSTANCES, instance.key().space());
  }

  boolean namesUnits() {
    return parts.stream()
        .flatMap(part -> part.columns().values().stream())
        .anyMatch(column -> column.container().equals(CoreModel.UNIT));
  }

  boolean hasDataInAll(Instance instance) {
    return parts.stream().allMatch(part -> part.hasData().test(instance));
  }

  /** The instance as CDF returns it: null values are left out. */
  ObjectNode render(Instance instance) {
    ObjectNode rendered = instance.header();
    ObjectNode properties = rendered.putObject("properties");
    for (Part part : parts) {
      if (part.hasData().test(instance)) {
        part.view().slotIn(properties).setAll(instance.values(part.columns()));
      }
    }
    return rendered;
  }

  ObjectNode typing() {
    ObjectNode typing = Json.newObject();
    parts.forEach(
        part ->
            part.columns()
                .forEach(
                    (name, column) -> part.view().slotIn(typing).set(name, column.definition())));
    return typing;
  }
}
