package io.cdfconnect.emulator.instances;

import static io.cdfconnect.emulator.api.Rules.anything;
import static io.cdfconnect.emulator.api.Rules.array;
import static io.cdfconnect.emulator.api.Rules.bool;
import static io.cdfconnect.emulator.api.Rules.integer;
import static io.cdfconnect.emulator.api.Rules.object;
import static io.cdfconnect.emulator.api.Rules.oneOfTexts;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.emulator.api.Access;
import io.cdfconnect.emulator.api.Budget;
import io.cdfconnect.emulator.api.Json;
import io.cdfconnect.emulator.api.ObjectRule;
import io.cdfconnect.emulator.api.Reply;
import io.cdfconnect.emulator.api.Request;
import io.cdfconnect.emulator.api.Routes;
import io.cdfconnect.emulator.api.Rule;
import io.cdfconnect.emulator.api.Rules;
import io.cdfconnect.emulator.control.ProjectContext;
import io.cdfconnect.emulator.models.Schema;
import io.cdfconnect.emulator.models.SchemaId;
import io.cdfconnect.emulator.models.Shapes;
import io.cdfconnect.emulator.models.Source;
import io.cdfconnect.emulator.resources.SmallList;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/** Looks up and lists live instances. */
public final class InstanceReads {
  static final Budget QUERY = new Budget("instances query", 0, 0, 8, 0);
  static final Rule SORT =
      array(
          object()
              .required("property", anything())
              .optional("direction", oneOfTexts("ascending", "descending"))
              .optional("nullsFirst", bool()),
          0,
          5);

  private static final ObjectRule READ =
      object()
          .optional("sources", array(object().required("source", Shapes.VIEW), 0, 10))
          .optional("includeTyping", bool());
  private static final Rule BY_IDS = READ.required("items", array(InstanceKey.SHAPE, 1, 1000));
  private static final Rule LIST =
      READ.optional("instanceType", InstanceKey.INSTANCE_TYPE)
          .optional("filter", Rules.ANY_OBJECT)
          .optional("sort", SORT)
          .optional("cursor", Rules.ANY_TEXT)
          .optional("limit", integer(1, 1000));

  private final ProjectContext context;
  private final Schema schema;
  private final InstanceStore store;

  public InstanceReads(ProjectContext context, Schema schema, InstanceStore store) {
    this.context = context;
    this.schema = schema;
    this.store = store;
  }

  public void register(Routes routes) {
    routes.post("/models/instances/byids", this::byIds).needs(Access.READ_INSTANCES).within(QUERY);
    routes.post("/models/instances/list", this::list).needs(Access.READ_INSTANCES).within(QUERY);
  }

  private Reply byIds(Request request) {
    JsonNode query = request.json(BY_IDS);
    String type = query.path("items").path(0).path("instanceType").asText();
    Selection selection =
        new Selection(schema, new InstanceFilters(schema, type), query.path("sources"));
    List<ObjectNode> found =
        query
            .path("items")
            .valueStream()
            .map(item -> store.find(InstanceKey.read(item)))
            .filter(Objects::nonNull)
            .filter(selection.visibleTo(request.access()))
            .filter(selection::hasDataInAll)
            .map(selection::render)
            .toList();
    return typed(Json.envelope(found), query, selection);
  }

  private Reply list(Request request) {
    JsonNode query = request.json(LIST);
    InstanceFilters filters =
        new InstanceFilters(schema, query.path("instanceType").asText("node"));
    Selection selection = new Selection(schema, filters, query.path("sources"));
    Comparator<Instance> order =
        Stream.concat(
                query.path("sort").valueStream().map(filters::order),
                Stream.of(
                    Comparator.comparingInt((Instance instance) -> instance.key().hashCode())))
            .reduce(Comparator::thenComparing)
            .orElseThrow();
    List<Instance> matches =
        Stream.concat(
                store.live(),
                selection.namesUnits() ? UnitNodes.ALL.values().stream() : Stream.empty())
            .filter(selection.visibleTo(request.access()))
            .filter(filters.compile(query.path("filter")))
            .filter(selection::hasDataInAll)
            .sorted(order)
            .toList();
    return typed(
        SmallList.page(context, request, query, 1000, matches, selection::render),
        query,
        selection);
  }

  private static Reply typed(ObjectNode reply, JsonNode query, Selection selection) {
    return Reply.ok(
        query.path("includeTyping").asBoolean() ? reply.set("typing", selection.typing()) : reply);
  }

  /** The live instances of both types, each with the properties that a view or container gives. */
  public List<JsonNode> readAll(SchemaId id) {
    Source source = schema.source(id);
    Set<SchemaId> containers = source.containers();
    List<JsonNode> all = new ArrayList<>();
    store
        .live()
        .filter(instance -> !Collections.disjoint(containers, instance.rows().keySet()))
        .forEach(
            instance ->
                all.add(instance.header().set("properties", instance.values(source.columns()))));
    return all;
  }
}
