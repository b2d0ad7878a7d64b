package io.cdfconnect.emulator.raw;

import static io.cdfconnect.emulator.api.Rules.anything;
import static io.cdfconnect.emulator.api.Rules.integer;
import static io.cdfconnect.emulator.api.Rules.items;
import static io.cdfconnect.emulator.api.Rules.mapOf;
import static io.cdfconnect.emulator.api.Rules.object;
import static io.cdfconnect.emulator.api.Rules.text;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.cdfconnect.emulator.api.ApiException;
import io.cdfconnect.emulator.api.Cursors;
import io.cdfconnect.emulator.api.Json;
import io.cdfconnect.emulator.api.ObjectRule;
import io.cdfconnect.emulator.api.Reply;
import io.cdfconnect.emulator.api.Request;
import io.cdfconnect.emulator.api.Routes;
import io.cdfconnect.emulator.api.Rule;
import io.cdfconnect.emulator.api.Rules;
import io.cdfconnect.emulator.control.Limits;
import io.cdfconnect.emulator.control.ProjectContext;
import io.cdfconnect.emulator.control.Writes;
import io.cdfconnect.emulator.resources.ListIndex;
import io.cdfconnect.emulator.resources.Resource;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** Writes and reads rows. Listings come unsorted, and their lower time bound is exclusive. */
public final class RowsApi {
  private static final String TABLE = "/raw/dbs/*/tables/*";
  private static final Duration QUOTA_PERIOD = Duration.ofMinutes(10);
  private static final int MAX_CHARACTERS = 2_621_440;
  private static final ObjectRule KEYED = object().required("key", text(1, 1024));
  private static final Rule COLUMNS =
      mapOf(
              text(MAX_CHARACTERS),
              anything()
                  .and(
                      value ->
                          (value.isContainerNode() ? value.toString() : value.asText()).length()
                              <= MAX_CHARACTERS,
                      "must be at most " + MAX_CHARACTERS + " characters"),
              0,
              Integer.MAX_VALUE)
          .and(columns -> Json.bytes(columns).length <= 5 << 20, "must be at most 5 MiB");
  private static final Rule INSERT = items(KEYED.required("columns", COLUMNS), 10_000);
  private static final ObjectRule WINDOW =
      object()
          .optional("minLastUpdatedTime", Rules.EPOCH)
          .optional("maxLastUpdatedTime", Rules.EPOCH);
  private static final ObjectRule LIST =
      WINDOW
          .optional("limit", integer(1, 10_000))
          .optional("cursor", Rules.ANY_TEXT)
          .optional("columns", Rules.ANY_TEXT);

  /** A listing's window, its share of the rows, and how far it has come. */
  private record Cursor(long min, long max, long part, long parts, long afterId) {
    static Cursor start(JsonNode query, long part, long parts) {
      return new Cursor(
          query.path("minLastUpdatedTime").asLong(-1) + 1,
          query.path("maxLastUpdatedTime").asLong(Long.MAX_VALUE),
          part,
          parts,
          0);
    }

    static Cursor decode(Request request, String text) {
      long[] parts = Cursors.decode(scope(request), text, 5);
      return new Cursor(parts[0], parts[1], parts[2], Math.max(1, parts[3]), parts[4]);
    }

    String encode(Request request, long afterId) {
      return Cursors.encode(scope(request), min, max, part, parts, afterId);
    }

    private static String scope(Request request) {
      return "raw " + request.segment(2) + " " + request.segment(4);
    }
  }

  private final ProjectContext context;
  private final DatabasesApi databases;

  public RowsApi(ProjectContext context, DatabasesApi databases) {
    this.context = context;
    this.databases = databases;
  }

  public void register(Routes routes) {
    routes.post(TABLE + "/rows", this::insert).needs("rawAcl:WRITE").within(DatabasesApi.BUDGET);
    routes
        .post(TABLE + "/rows/delete", this::delete)
        .needs("rawAcl:WRITE")
        .within(DatabasesApi.BUDGET);
    routes.get(TABLE + "/rows", this::list).needs("rawAcl:READ").within(DatabasesApi.BUDGET);
    routes.get(TABLE + "/rows/*", this::retrieve).needs("rawAcl:READ").within(DatabasesApi.BUDGET);
    routes.get(TABLE + "/cursors", this::cursors).needs("rawAcl:READ").within(DatabasesApi.BUDGET);
  }

  private Reply insert(Request request) {
    JsonNode rows = request.json(INSERT).path("items");
    context
        .limits()
        .spend(
            request,
            new Limits.Draw("raw insert", request.body().length, 1_300_000_000L, QUOTA_PERIOD));
    Table table = databases.table(request, DatabasesApi.ensuresParent(request));
    long now = context.now();
    Set<String> seen = new HashSet<>();
    for (JsonNode row : rows) {
      String key = row.path("key").asText();
      context.writes().accepted(Writes.Kind.RAW_ROW, key, now);
      context.landings().written(Writes.Kind.RAW_ROW, key, () -> row.path("columns"));
      // CDF does not say which of two rows with one key wins, so here it is the older.
      if (context.behaviour().keepWrites() && seen.add(key)) {
        table.put(key, row.path("columns"), now);
      }
    }
    return Reply.empty(200);
  }

  private Reply delete(Request request) {
    // The cap is not documented; Cognite's own clients send no more than this.
    JsonNode rows = request.json(items(KEYED, 1000)).path("items");
    Table table = databases.table(request, false);
    rows.forEach(row -> table.remove(row.path("key").asText()));
    return Reply.empty(200);
  }

  private Reply retrieve(Request request) {
    Resource row = databases.table(request, false).byKey().get(request.segment(6));
    if (row == null) {
      throw new ApiException(404, "Row not found");
    }
    return new Reply(200, Reply.JSON, row.encoded());
  }

  private Reply list(Request request) {
    JsonNode query = request.query(LIST);
    ListIndex index = databases.table(request, false).index();
    Cursor cursor =
        query.has("cursor")
            ? Cursor.decode(request, query.path("cursor").asText())
            : Cursor.start(query, 0, 1);
    int size = context.pageSize(request, query.path("limit").asInt(25));
    List<Resource> page =
        ListIndex.next(
            index.unsorted(new ListIndex.Window(cursor.min(), cursor.max()), cursor.afterId()),
            row -> row.id() % cursor.parts() == cursor.part(),
            size);
    request.countItems(page.size());
    String columns = query.path("columns").asText();
    Reply reply =
        Reply.page(
            200,
            page.stream()
                .map(row -> columns.isEmpty() ? row.encoded() : project(row, columns))
                .toList(),
            page.size() < size ? null : cursor.encode(request, page.get(size - 1).id()));
    context
        .limits()
        .spend(
            request,
            new Limits.Draw("raw retrieve", reply.body().length, 6_600_000_000L, QUOTA_PERIOD));
    return reply;
  }

  private static byte[] project(Resource row, String columns) {
    ObjectNode fields = row.fields();
    return Json.bytes(
        fields.set("columns", Json.pick(fields.path("columns"), columns.split(",", -1))));
  }

  private Reply cursors(Request request) {
    JsonNode query = request.query(WINDOW.optional("numberOfCursors", integer(1, 10_000)));
    databases.table(request, false);
    int count = query.path("numberOfCursors").asInt(10);
    return Reply.ok(
        Json.envelope(
            IntStream.range(0, count)
                .mapToObj(
                    part -> TextNode.valueOf(Cursor.start(query, part, count).encode(request, 0)))
                .toList()));
  }
}
