package io.cdfconnect.emulator.records;

import static io.cdfconnect.emulator.api.ApiException.badRequest;
import static io.cdfconnect.emulator.api.Rules.items;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.emulator.api.ApiException;
import io.cdfconnect.emulator.api.Budget;
import io.cdfconnect.emulator.api.Json;
import io.cdfconnect.emulator.api.Repeats;
import io.cdfconnect.emulator.api.Reply;
import io.cdfconnect.emulator.api.Request;
import io.cdfconnect.emulator.api.Routes;
import io.cdfconnect.emulator.api.Rule;
import io.cdfconnect.emulator.control.ProjectContext;
import io.cdfconnect.emulator.models.Column;
import io.cdfconnect.emulator.models.Container;
import io.cdfconnect.emulator.models.Schema;
import io.cdfconnect.emulator.models.SchemaId;
import io.cdfconnect.emulator.models.Shapes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.ToIntBiFunction;

/**
 * Ingests, upserts and deletes records. A bad item refuses all; past that, each has its own fate.
 */
public final class RecordWrites {
  private static final Budget INGEST = new Budget("records ingest", 40, 30, 20, 15);
  private static final String WRITE = "streamRecordsAcl:WRITE";
  private static final Rule RECORDS =
      items(Shapes.INSTANCE.required("sources", Shapes.written(Shapes.CONTAINER)), 1000);
  private static final int ACCEPTED = 202;

  private final ProjectContext context;
  private final Schema schema;
  private final StreamsApi streams;

  public RecordWrites(ProjectContext context, Schema schema, StreamsApi streams) {
    this.context = context;
    this.schema = schema;
    this.streams = streams;
  }

  public void register(Routes routes) {
    routes
        .post("/streams/*/records", r -> write(r, false))
        .needs(WRITE, "dataModelsAcl:READ")
        .within(INGEST);
    routes
        .post("/streams/*/records/upsert", r -> write(r, true))
        .needs(WRITE, "dataModelsAcl:READ")
        .within(INGEST);
    routes.post("/streams/*/records/delete", this::delete).needs(WRITE).within(INGEST);
  }

  private Reply write(Request request, boolean upsert) {
    RecordStream stream = streams.of(request);
    JsonNode list = request.json(RECORDS).path("items");
    List<RecordId> ids = ids(stream, list, upsert);
    Set<Container> used = Collections.newSetFromMap(new IdentityHashMap<>());
    List<ObjectNode> contents = list.valueStream().map(item -> properties(item, used)).toList();

    int existing = (int) ids.stream().filter(id -> stream.find(id) != null).count();
    stream.makeRoom(ids.size() - existing, namesWithData(used, contents));
    context
        .limits()
        .spend(
            request,
            stream.draw(
                "bytes", request.body().length, stream.template().ingestMegabytes() * 1_000_000),
            stream.draw("changes", upsert ? existing : 0, Template.CHANGES_PER_PERIOD),
            stream.draw("items", ids.size() - existing, stream.template().ingestItems()));
    return settle(
        request,
        ids,
        ACCEPTED,
        i -> {
          if (!upsert && stream.find(ids.get(i)) != null) {
            return false;
          }
          stream.write(ids.get(i), contents.get(i));
          return true;
        });
  }

  private Reply delete(Request request) {
    RecordStream stream = streams.of(request);
    List<RecordId> ids =
        ids(stream, request.json(items(Shapes.INSTANCE, 1000)).path("items"), true);
    context
        .limits()
        .spend(request, stream.draw("changes", ids.size(), Template.CHANGES_PER_PERIOD));
    return settle(
        request,
        ids,
        200,
        i -> {
          stream.delete(ids.get(i));
          return true;
        });
  }

  private List<RecordId> ids(RecordStream stream, JsonNode list, boolean needsMutable) {
    if (needsMutable && !stream.template().mutable()) {
      throw new ApiException(422, "The operation is not supported for immutable streams");
    }
    List<RecordId> ids = list.valueStream().map(RecordId::read).toList();
    ids.forEach(id -> schema.requireSpace(id.space()));
    Set<RecordId> repeated = stream.template().mutable() ? Repeats.in(ids) : Set.of();
    if (!repeated.isEmpty()) {
      throw new ApiException(422, "Duplicate records in request")
          .with(
              "duplicated",
              repeated.stream()
                  .map(id -> Json.newObject().put("externalId", id.space() + "." + id.externalId()))
                  .toList());
    }
    return ids;
  }

  private ObjectNode properties(JsonNode item, Set<Container> used) {
    ObjectNode bySpace = Json.newObject();
    for (JsonNode entry : item.path("sources")) {
      Container container = RecordReads.container(schema, entry.path("source"));
      used.add(container);
      ObjectNode values = Json.newObject();
      for (Map.Entry<String, JsonNode> property : entry.path("properties").properties()) {
        // What CDF makes of a null in a record is not documented, so it is refused like a bad
        // value.
        Column column = container.column(property.getKey());
        JsonNode value = column.type().accept(column.name(), property.getValue());
        if (column.type().isRelation()) {
          column
              .relations(value)
              .forEach(target -> schema.requireSpace(target.path("space").asText()));
        }
        values.set(column.name(), value);
      }
      if (bySpace
              .withObjectProperty(container.id().space())
              .replace(container.id().name(), container.newRow(values))
          != null) {
        throw badRequest("Container '" + container.id() + "' is named twice in one record.");
      }
    }
    return bySpace;
  }

  private static Set<String> namesWithData(Set<Container> used, List<ObjectNode> contents) {
    Set<String> names = new HashSet<>();
    for (Container container : used) {
      SchemaId id = container.id();
      container.columns().keySet().stream()
          .filter(
              name ->
                  contents.stream()
                      .anyMatch(content -> content.path(id.space()).path(id.name()).has(name)))
          .forEach(name -> names.add(id + "." + name));
    }
    return names;
  }

  /** Applies each item that no fault fails; {@code apply} is false for one that already exists. */
  private Reply settle(Request request, List<RecordId> ids, int success, IntPredicate apply) {
    ToIntBiFunction<String, String> failures = context.faults().recordFailures(request);
    int[] codes = new int[ids.size()];
    int worst = ACCEPTED;
    for (int i = 0; i < codes.length; i++) {
      int failure = failures.applyAsInt(ids.get(i).space(), ids.get(i).externalId());
      codes[i] = failure != 0 ? failure : apply.test(i) ? ACCEPTED : 409;
      worst = Math.max(worst, codes[i]);
    }
    if (worst == ACCEPTED) {
      return Reply.empty(success);
    }
    List<ObjectNode> partial = new ArrayList<>();
    for (int i = 0; i < codes.length; i++) {
      ObjectNode result = ids.get(i).toJson().put("code", codes[i]);
      partial.add(
          codes[i] == ACCEPTED ? result : result.put("message", "The record was not written"));
    }
    Collections.shuffle(partial, new Random(codes.length));
    throw new ApiException(worst, "Some records were not written").with("partial", partial);
  }
}
