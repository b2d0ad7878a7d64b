package io.cdfconnect.emulator.records;

import static io.cdfconnect.emulator.api.ApiException.badRequest;
import static io.cdfconnect.emulator.api.Rules.anything;
import static io.cdfconnect.emulator.api.Rules.array;
import static io.cdfconnect.emulator.api.Rules.either;
import static io.cdfconnect.emulator.api.Rules.integer;
import static io.cdfconnect.emulator.api.Rules.object;
import static io.cdfconnect.emulator.api.Rules.oneOfTexts;
import static io.cdfconnect.emulator.api.Rules.text;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.LongNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.emulator.api.Budget;
import io.cdfconnect.emulator.api.Cursors;
import io.cdfconnect.emulator.api.Json;
import io.cdfconnect.emulator.api.ObjectRule;
import io.cdfconnect.emulator.api.Reply;
import io.cdfconnect.emulator.api.Request;
import io.cdfconnect.emulator.api.Routes;
import io.cdfconnect.emulator.api.Rule;
import io.cdfconnect.emulator.api.Rules;
import io.cdfconnect.emulator.api.TimeAgo;
import io.cdfconnect.emulator.control.Limits;
import io.cdfconnect.emulator.control.ProjectContext;
import io.cdfconnect.emulator.filter.FilterLanguage;
import io.cdfconnect.emulator.filter.Property;
import io.cdfconnect.emulator.filter.Values;
import io.cdfconnect.emulator.models.Column;
import io.cdfconnect.emulator.models.Container;
import io.cdfconnect.emulator.models.Schema;
import io.cdfconnect.emulator.models.SchemaId;
import io.cdfconnect.emulator.models.Shapes;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Syncs and filters records. */
public final class RecordReads {
  private static final Budget MUTABLE = new Budget("records query, mutable", 40, 30, 30, 22);
  private static final Budget IMMUTABLE = new Budget("records query, immutable", 10, 7, 10, 7);
  private static final Budget MUTABLE_FILTER =
      new Budget("records filter, mutable", 20, 15, 20, 15);
  private static final Set<String> TOP_LEVEL =
      Set.of("space", "externalId", "createdTime", "lastUpdatedTime");
  private static final ObjectRule READ =
      object()
          .optional("sources", Shapes.selected(Shapes.CONTAINER, 1))
          .optional("filter", Rules.ANY_OBJECT)
          .optional("limit", integer(1, 1000));
  private static final Rule SYNC =
      READ.optional("cursor", text(1, 100_000))
          .optional("initializeCursor", text(6, 100))
          .and(
              body -> body.has("cursor") || body.has("initializeCursor"),
              "must have cursor or initializeCursor");
  private static final Rule TIME = either(JsonNode::isTextual, text(1, 100), Rules.EPOCH);
  private static final Rule FILTER =
      READ.optional(
              "lastUpdatedTime",
              object()
                  .optional("gt", TIME)
                  .optional("gte", TIME)
                  .optional("lt", TIME)
                  .optional("lte", TIME))
          .optional(
              "sort",
              array(
                  object()
                      .required("property", anything())
                      .optional("direction", oneOfTexts("ascending", "descending")),
                  1,
                  5));

  private final ProjectContext context;
  private final Schema schema;
  private final StreamsApi streams;
  private final FilterLanguage<JsonNode> language;

  public RecordReads(ProjectContext context, Schema schema, StreamsApi streams) {
    this.context = context;
    this.schema = schema;
    this.streams = streams;
    this.language =
        new FilterLanguage<>(this::property, 100).withMatchAll().withLeaf("hasData", this::hasData);
  }

  static Container container(Schema schema, JsonNode reference) {
    Container container = schema.container(SchemaId.read(reference));
    if (!container.usedFor().equals("record")) {
      throw badRequest("Container '" + container.id() + "' cannot be used for records.");
    }
    return container;
  }

  public void register(Routes routes) {
    routes
        .post("/streams/*/records/sync", this::sync)
        .needs("streamRecordsAcl:READ", "dataModelsAcl:READ")
        .within(r -> List.of(streams.of(r).template().mutable() ? MUTABLE : IMMUTABLE));
    routes
        .post("/streams/*/records/filter", this::filter)
        .needs("streamRecordsAcl:READ", "dataModelsAcl:READ")
        .within(
            r ->
                streams.of(r).template().mutable()
                    ? List.of(MUTABLE_FILTER, MUTABLE)
                    : List.of(IMMUTABLE));
  }

  private Reply sync(Request request) {
    RecordStream stream = streams.of(request);
    JsonNode query = request.json(SYNC);
    Predicate<JsonNode> filter = language.compile(query.path("filter"));
    UnaryOperator<ObjectNode> selection = selection(query.path("sources"));
    Predicate<StoredRecord> retained = stream.retained();
    int size = context.pageSize(request, query.path("limit").asInt(10));

    long position = start(stream, query);
    List<ObjectNode> page = new ArrayList<>();
    Iterator<Map.Entry<Long, StoredRecord>> rest =
        stream.log().tailMap(position, false).entrySet().iterator();
    while (page.size() < size && rest.hasNext()) {
      Map.Entry<Long, StoredRecord> entry = rest.next();
      position = entry.getKey();
      // A tombstone has no properties, so any filter on them hides it.
      ObjectNode record = entry.getValue().toJson();
      if (retained.test(entry.getValue()) && filter.test(record)) {
        page.add(selection.apply(record).put("status", entry.getValue().status()));
      }
    }
    Reply reply =
        metered(
            request,
            stream,
            Json.envelope(page)
                .put("nextCursor", Cursors.encode(stream.scope(), position))
                .put("hasNext", rest.hasNext()));
    if (reply.body().length > context.behaviour().recordsReplyBytes()) {
      // CDF documents the cap but not its effect, so a client must not rely on the wording.
      throw badRequest("Invalid request");
    }
    return reply;
  }

  private long start(RecordStream stream, JsonNode query) {
    if (query.has("cursor")) {
      return Cursors.decode(stream.scope(), query.path("cursor").asText(), 1)[0];
    }
    long since = TimeAgo.parse(query.path("initializeCursor").asText(), "smhd", context.now());
    for (Map.Entry<Long, StoredRecord> entry : stream.log().descendingMap().entrySet()) {
      if (entry.getValue().updated() < since) {
        return entry.getKey();
      }
    }
    return 0;
  }

  private Reply filter(Request request) {
    RecordStream stream = streams.of(request);
    JsonNode query = request.json(FILTER);
    JsonNode range = query.path("lastUpdatedTime");
    checkRange(range, stream.template());
    Predicate<JsonNode> updated = FilterLanguage.range(range, RecordReads::millis);
    Stream<ObjectNode> matches =
        stream
            .live()
            .filter(record -> updated.test(LongNode.valueOf(record.updated())))
            .map(StoredRecord::toJson)
            .filter(language.compile(query.path("filter")));
    List<ObjectNode> page =
        query
            .path("sort")
            .valueStream()
            .map(
                key ->
                    Values.order(
                        language.property(key.path("property")).reader(),
                        key.path("direction").asText().equals("descending"),
                        false))
            .reduce(Comparator::thenComparing)
            .map(matches::sorted)
            .orElse(matches)
            .limit(query.path("limit").asInt(10))
            .map(selection(query.path("sources")))
            .toList();
    return metered(request, stream, Json.envelope(page));
  }

  private void checkRange(JsonNode range, Template template) {
    JsonNode from = range.has("gt") ? range.path("gt") : range.path("gte");
    JsonNode to = range.has("lt") ? range.path("lt") : range.path("lte");
    long span = millis(to).asLong(context.now()) - millis(from).asLong(0);
    if (template.filterDays() > 0 && span > Duration.ofDays(template.filterDays()).toMillis()) {
      throw badRequest(
          "This stream needs a lastUpdatedTime range of at most "
              + template.filterDays()
              + " days");
    }
  }

  private Reply metered(Request request, RecordStream stream, ObjectNode body) {
    Reply reply = Reply.ok(body);
    request.countItems(body.path("items").size());
    context
        .limits()
        .spend(
            request,
            new Limits.Draw(
                "records replies", reply.body().length, 3_000_000, Duration.ofSeconds(1)),
            stream.draw(
                "read", reply.body().length, stream.template().readMegabytes() * 1_000_000));
    return reply;
  }

  /** Cuts a record down to the selected properties; with no sources it keeps them all. */
  private UnaryOperator<ObjectNode> selection(JsonNode sources) {
    Map<SchemaId, String[]> selected = new LinkedHashMap<>();
    for (JsonNode entry : sources) {
      Container container = container(schema, entry.path("source"));
      selected.put(
          container.id(),
          container.select(entry.path("properties")).keySet().toArray(String[]::new));
    }
    return record -> {
      JsonNode all = record.path("properties");
      if (!selected.isEmpty() && !all.isMissingNode()) {
        ObjectNode kept = record.putObject("properties");
        selected.forEach(
            (id, names) -> {
              if (all.path(id.space()).has(id.name())) {
                id.slotIn(kept).setAll(Json.pick(row(all, id), names));
              }
            });
      }
      return record;
    };
  }

  private Predicate<JsonNode> hasData(JsonNode references) {
    List<SchemaId> ids =
        array(Shapes.CONTAINER, 1, 10)
            .checked(references)
            .valueStream()
            .map(each -> container(schema, each).id())
            .toList();
    return record -> ids.stream().allMatch(id -> row(record.path("properties"), id).isObject());
  }

  private Property<JsonNode> property(List<String> path) {
    if (path.size() == 3) {
      Column column = schema.container(new SchemaId(path.get(0), path.get(1))).column(path.get(2));
      return new Property<>(
          record -> row(record.path("properties"), column.container()).path(column.name()),
          column.type()::operand);
    }
    String name = path.get(0);
    if (path.size() != 1 || !TOP_LEVEL.contains(name)) {
      throw badRequest("Invalid property reference " + path);
    }
    return new Property<>(
        record -> record.path(name),
        name.endsWith("Time") ? RecordReads::millis : UnaryOperator.identity());
  }

  private static JsonNode row(JsonNode properties, SchemaId container) {
    return properties.path(container.space()).path(container.name());
  }

  private static JsonNode millis(JsonNode time) {
    try {
      return time.isTextual()
          ? LongNode.valueOf(OffsetDateTime.parse(time.asText()).toInstant().toEpochMilli())
          : time;
    } catch (DateTimeParseException e) {
      throw badRequest("Invalid timestamp " + time);
    }
  }
}
