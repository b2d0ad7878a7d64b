package io.cdfconnect.emulator.instances;

import static io.cdfconnect.emulator.api.ApiException.badRequest;
import static io.cdfconnect.emulator.api.Rules.bool;
import static io.cdfconnect.emulator.api.Rules.integer;
import static io.cdfconnect.emulator.api.Rules.mapOf;
import static io.cdfconnect.emulator.api.Rules.object;
import static io.cdfconnect.emulator.api.Rules.oneOfTexts;
import static io.cdfconnect.emulator.api.Rules.text;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.emulator.api.Access;
import io.cdfconnect.emulator.api.ApiException;
import io.cdfconnect.emulator.api.Cursors;
import io.cdfconnect.emulator.api.Json;
import io.cdfconnect.emulator.api.ObjectRule;
import io.cdfconnect.emulator.api.Reply;
import io.cdfconnect.emulator.api.Request;
import io.cdfconnect.emulator.api.Routes;
import io.cdfconnect.emulator.api.Rule;
import io.cdfconnect.emulator.api.Rules;
import io.cdfconnect.emulator.control.ProjectContext;
import io.cdfconnect.emulator.models.Schema;
import io.cdfconnect.emulator.models.Shapes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** Follows the changes to instances. Only the latest version of each is offered. */
public final class InstanceSync {
  /** Cognite's Python SDK always sends chainTo and direction, which mean nothing without "from". */
  private static final ObjectRule SET =
      object()
          .optional("filter", Rules.ANY_OBJECT)
          .optional("chainTo", oneOfTexts("source", "destination"))
          .optional("direction", oneOfTexts("outwards", "inwards"));

  private static final Rule EXPRESSION =
      object()
          .optional("nodes", SET)
          .optional("edges", SET)
          .optional("limit", integer(1, 2000))
          .optional("skipAlreadyDeleted", bool())
          .optional("mode", oneOfTexts("onePhase", "twoPhase", "noBackfill"))
          .optional("backfillSort", InstanceReads.SORT)
          .and(
              expression -> expression.has("nodes") != expression.has("edges"),
              "must have either nodes or edges");
  private static final Rule SYNC =
      object()
          .required("with", mapOf(text(1, 255), EXPRESSION, 1, 50))
          .required(
              "select",
              mapOf(
                  text(1, 255),
                  object().optional("sources", Shapes.selected(Shapes.VIEW, 0)),
                  1,
                  50))
          .optional("cursors", mapOf(text(1, 255), Rules.ANY_TEXT, 0, 50))
          .optional("includeTyping", bool())
          .optional("allowExpiredCursorsAndAcceptMissedDeletes", bool());

  /**
   * Where a sync stands. It says nothing of the filter, so CDF takes it with any other.
   *
   * @param hiddenUpTo deletes up to this position were made before the sync began, and are skipped
   * @param backfillEnd where the first of two phases ends; 0 once it has
   */
  private record Position(long after, long hiddenUpTo, long backfillEnd) {}

  private final ProjectContext context;
  private final Schema schema;
  private final InstanceStore store;
  private final String scope;

  public InstanceSync(ProjectContext context, Schema schema, InstanceStore store) {
    this.context = context;
    this.schema = schema;
    this.store = store;
    this.scope = "sync " + context.nextId();
  }

  public void register(Routes routes) {
    routes
        .post("/models/instances/sync", this::sync)
        .needs(Access.READ_INSTANCES)
        .within(InstanceReads.QUERY);
  }

  private Reply sync(Request request) {
    JsonNode query = request.json(SYNC);
    ObjectNode reply = Json.newObject();
    int count = 0;
    for (Map.Entry<String, JsonNode> select : query.path("select").properties()) {
      String name = select.getKey();
      JsonNode expression = query.path("with").path(name);
      if (expression.isMissingNode()) {
        throw badRequest("The selected result expression '" + name + "' is not defined.");
      }
      String type = expression.has("edges") ? "edge" : "node";
      InstanceFilters filters = new InstanceFilters(schema, type);
      Selection selection = new Selection(schema, filters, select.getValue().path("sources"));
      Predicate<Instance> filter =
          selection
              .visibleTo(request.access())
              .and(filters.compile(expression.path(type + "s").path("filter")));

      List<Instance> page = new ArrayList<>();
      Position from = start(query, name);
      checkCost(expression, from);
      Position next = read(from, filter, expression.path("limit").asInt(100), page);
      // CDF may list a delete after the re-creation that followed it, so here it always does.
      page.sort(Comparator.comparing(Instance::isDeleted));
      count += page.size();
      reply
          .withObjectProperty("items")
          .putArray(name)
          .addAll(page.stream().map(selection::render).toList());
      reply
          .withObjectProperty("nextCursor")
          .put(
              name,
              Cursors.encode(
                  scope, next.after(), next.hiddenUpTo(), next.backfillEnd(), context.now()));
      if (query.path("includeTyping").asBoolean()) {
        reply.withObjectProperty("typing").set(name, selection.typing());
      }
    }
    request.countItems(count);
    return Reply.ok(reply);
  }

  private Position start(JsonNode query, String name) {
    JsonNode expression = query.path("with").path(name);
    String mode = expression.path("mode").asText("onePhase");
    if (expression.has("backfillSort") && !mode.equals("twoPhase")) {
      throw badRequest("Backfill sort can only be used with two-phase sync.");
    }
    if (query.path("cursors").has(name)) {
      long[] cursor = Cursors.decode(scope, query.path("cursors").path(name).asText(), 4);
      if (context.now() - cursor[3] > InstanceStore.GRACE
          && !query.path("allowExpiredCursorsAndAcceptMissedDeletes").asBoolean()) {
        throw badRequest("Cursor has expired. Try again with a new cursor.");
      }
      return new Position(cursor[0], cursor[1], cursor[2]);
    }
    long present = context.nextSequence();
    return new Position(
        mode.equals("noBackfill") ? present : 0,
        expression.path("skipAlreadyDeleted").asBoolean(true) ? present : 0,
        mode.equals("twoPhase") ? present : 0);
  }

  /** Refuses the reads for which a large project has no index. */
  private void checkCost(JsonNode expression, Position from) {
    if (from.backfillEnd() != 0 && expression.findValue("or") != null) {
      throw badRequest("The backfill's filter must be backed by a cursorable index.");
    }
    boolean scansEverything =
        from.after() == 0
            && from.backfillEnd() == 0
            && expression.findValues("property").stream()
                .noneMatch(path -> path.size() == 2 && path.path(1).asText().equals("space"));
    if (scansEverything && context.behaviour().onePhaseTimesOut()) {
      throw new ApiException(
          408, "Graph query timed out. Reduce load or contention, or optimise your query.");
    }
  }

  /** Fills the page. A short one ends the backfill, if there is one, even though more follows. */
  private Position read(Position from, Predicate<Instance> filter, int limit, List<Instance> page) {
    long end = from.backfillEnd() == 0 ? context.nextSequence() : from.backfillEnd();
    long purgedBefore = context.now() - InstanceStore.GRACE;
    for (Map.Entry<Long, Instance> entry : store.log().tailMap(from.after(), false).entrySet()) {
      Instance instance = entry.getValue();
      if (entry.getKey() > end) {
        break;
      }
      boolean hidden =
          instance.isDeleted()
              && (entry.getKey() <= from.hiddenUpTo() || instance.deleted() < purgedBefore);
      if (!hidden && filter.test(instance)) {
        page.add(instance);
        if (page.size() == limit) {
          return new Position(entry.getKey(), from.hiddenUpTo(), from.backfillEnd());
        }
      }
    }
    return new Position(end, from.hiddenUpTo(), 0);
  }
}
