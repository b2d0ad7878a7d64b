package io.cdfconnect.emulator.instances;

import static io.cdfconnect.emulator.api.ApiException.badRequest;
import static io.cdfconnect.emulator.api.Rules.array;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.emulator.filter.FilterLanguage;
import io.cdfconnect.emulator.filter.Property;
import io.cdfconnect.emulator.filter.Values;
import io.cdfconnect.emulator.models.Column;
import io.cdfconnect.emulator.models.CoreModel;
import io.cdfconnect.emulator.models.Schema;
import io.cdfconnect.emulator.models.SchemaId;
import io.cdfconnect.emulator.models.Shapes;
import io.cdfconnect.emulator.models.Source;
import io.cdfconnect.emulator.models.View;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** The dialect of the filter language that instances speak. */
final class InstanceFilters {
  private static final Set<String> BASE =
      Set.of(
          "instanceType",
          "version",
          "space",
          "externalId",
          "type",
          "createdTime",
          "lastUpdatedTime",
          "deletedTime");
  private static final Set<String> ENDS = Set.of("startNode", "endNode");

  private final Schema schema;
  private final String instanceType;
  private final FilterLanguage<Instance> language;
  private final Set<SchemaId> compiling = new HashSet<>();

  InstanceFilters(Schema schema, String instanceType) {
    this.schema = schema;
    this.instanceType = instanceType;
    this.language =
        new FilterLanguage<>(this::property, 1000)
            .withMatchAll()
            .withLeaf("hasData", this::hasDataInAll)
            .withLeaf("instanceReferences", InstanceFilters::references);
  }

  /** Matches the instances of this type that pass the filter. */
  Predicate<Instance> compile(JsonNode filter) {
    Predicate<Instance> compiled = language.compile(filter);
    return instance ->
        instance.key().instanceType().equals(instanceType) && compiled.test(instance);
  }

  Comparator<Instance> order(JsonNode key) {
    return Values.order(
        language.property(key.path("property")).reader(),
        key.path("direction").asText().equals("descending"),
        key.path("nullsFirst").asBoolean());
  }

  /**
   * A view's filter if it has one; else data in some container, and in each that has a required
   * property or is a concept of the core model.
   */
  Predicate<Instance> hasData(Source source) {
    if (source instanceof View view && view.given().has("filter") && compiling.add(view.id())) {
      Predicate<Instance> filter = language.compile(view.given().path("filter"));
      compiling.remove(view.id());
      return filter;
    }
    Set<SchemaId> mapped = source.containers();
    List<SchemaId> required =
        mapped.stream()
            .filter(
                id ->
                    CoreModel.isConcept(id)
                        || schema.container(id).columns().values().stream()
                            .anyMatch(Column::required))
            .toList();
    return instance ->
        !Collections.disjoint(mapped, instance.rows().keySet())
            && instance.rows().keySet().containsAll(required);
  }

  private Predicate<Instance> hasDataInAll(JsonNode sources) {
    return array(Shapes.SOURCE, 0, 100)
        .checked(sources)
        .valueStream()
        .map(source -> hasData(schema.source(SchemaId.read(source))))
        .reduce(instance -> true, Predicate::and);
  }

  private static Predicate<Instance> references(JsonNode list) {
    Set<InstanceKey> keys =
        array(Shapes.INSTANCE, 0, 1000)
            .checked(list)
            .valueStream()
            .map(InstanceKey::node)
            .collect(Collectors.toSet());
    return instance ->
        keys.contains(new InstanceKey("node", instance.key().space(), instance.key().externalId()));
  }

  private Property<Instance> property(List<String> path) {
    if (path.size() == 3) {
      Column column = schema.source(new SchemaId(path.get(0), path.get(1))).column(path.get(2));
      return new Property<>(instance -> instance.value(column), column.type()::operand);
    }
    String name = path.get(path.size() - 1);
    if (path.size() != 2
        || !path.get(0).equals(instanceType)
        || !(BASE.contains(name) || (instanceType.equals("edge") && ENDS.contains(name)))) {
      throw badRequest("Invalid property reference " + path + " for " + instanceType + "s.");
    }
    return new Property<>(instance -> instance.header().path(name));
  }
}
