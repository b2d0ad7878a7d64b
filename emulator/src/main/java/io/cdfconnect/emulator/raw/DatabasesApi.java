package io.cdfconnect.emulator.raw;

import static io.cdfconnect.emulator.api.ApiException.badRequest;
import static io.cdfconnect.emulator.api.Rules.bool;
import static io.cdfconnect.emulator.api.Rules.items;
import static io.cdfconnect.emulator.api.Rules.object;
import static io.cdfconnect.emulator.api.Rules.text;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.cdfconnect.emulator.api.ApiException;
import io.cdfconnect.emulator.api.Budget;
import io.cdfconnect.emulator.api.Json;
import io.cdfconnect.emulator.api.ObjectRule;
import io.cdfconnect.emulator.api.Reply;
import io.cdfconnect.emulator.api.Request;
import io.cdfconnect.emulator.api.Routes;
import io.cdfconnect.emulator.api.Rule;
import io.cdfconnect.emulator.control.ProjectContext;
import io.cdfconnect.emulator.resources.SmallList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;

/** Creates, lists and deletes databases and tables. */
public final class DatabasesApi {
  static final Budget BUDGET = new Budget("raw", 0, 0, 64, 48);

  private static final Rule DATABASE_NAME = text(1, 32);
  private static final Rule TABLE_NAME = text(1, 64);
  private static final ObjectRule DATABASES = items(object().required("name", DATABASE_NAME), 1000);
  private static final Rule TABLES = items(object().required("name", TABLE_NAME), 1000);

  private final ProjectContext context;
  private final Map<String, Map<String, Table>> databases = new TreeMap<>();

  public DatabasesApi(ProjectContext context) {
    this.context = context;
  }

  public void register(Routes routes) {
    routes.get("/raw/dbs", r -> list(r, databases)).needs("rawAcl:LIST").within(BUDGET);
    routes
        .post("/raw/dbs", r -> create(r.json(DATABASES), databases, TreeMap::new))
        .needs("rawAcl:WRITE")
        .within(BUDGET);
    routes.post("/raw/dbs/delete", this::deleteDatabases).needs("rawAcl:WRITE").within(BUDGET);
    routes
        .get("/raw/dbs/*/tables", r -> list(r, database(r, false)))
        .needs("rawAcl:LIST")
        .within(BUDGET);
    routes
        .post(
            "/raw/dbs/*/tables",
            r -> create(r.json(TABLES), database(r, ensuresParent(r)), () -> new Table(context)))
        .needs("rawAcl:WRITE")
        .within(BUDGET);
    routes
        .post("/raw/dbs/*/tables/delete", r -> delete(r.json(TABLES), database(r, false)))
        .needs("rawAcl:WRITE")
        .within(BUDGET);
  }

  static boolean ensuresParent(Request request) {
    return request
        .query(object().optional("ensureParent", bool()))
        .path("ensureParent")
        .asBoolean();
  }

  /** The table in a request's path. */
  Table table(Request request, boolean create) {
    String name = request.segment(4);
    TABLE_NAME.checked(TextNode.valueOf(name));
    Map<String, Table> tables = database(request, create);
    return create
        ? tables.computeIfAbsent(name, unused -> new Table(context))
        : require(tables, name);
  }

  private Map<String, Table> database(Request request, boolean create) {
    String name = request.segment(2);
    DATABASE_NAME.checked(TextNode.valueOf(name));
    return create
        ? databases.computeIfAbsent(name, unused -> new TreeMap<>())
        : require(databases, name);
  }

  private Reply list(Request request, Map<String, ?> named) {
    JsonNode query = request.query(SmallList.parameters(1000));
    return Reply.ok(
        SmallList.page(
            context, request, query, 25, List.copyOf(named.keySet()), DatabasesApi::named));
  }

  private static <T> Reply create(JsonNode body, Map<String, T> existing, Supplier<T> empty) {
    List<String> names = body.path("items").findValuesAsText("name");
    List<ObjectNode> taken =
        names.stream().filter(existing::containsKey).map(DatabasesApi::named).toList();
    if (!taken.isEmpty()) {
      throw badRequest("Already exists").with("duplicated", taken);
    }
    names.forEach(name -> existing.put(name, empty.get()));
    return Reply.json(201, body);
  }

  private Reply deleteDatabases(Request request) {
    JsonNode body = request.json(DATABASES.optional("recursive", bool()));
    for (String name : body.path("items").findValuesAsText("name")) {
      if (!require(databases, name).isEmpty() && !body.path("recursive").asBoolean()) {
        throw badRequest("Database '" + name + "' is not empty");
      }
    }
    return delete(body, databases);
  }

  private static Reply delete(JsonNode body, Map<String, ?> existing) {
    List<String> names = body.path("items").findValuesAsText("name");
    names.forEach(name -> require(existing, name));
    names.forEach(existing::remove);
    return Reply.empty(200);
  }

  private static <T> T require(Map<String, T> existing, String name) {
    T found = existing.get(name);
    if (found == null) {
      throw new ApiException(404, "Database or table not found: " + name)
          .with("missing", List.of(named(name)));
    }
    return found;
  }

  private static ObjectNode named(String name) {
    return Json.newObject().put("name", name);
  }

  public long rowCount() {
    return databases.values().stream()
        .flatMap(tables -> tables.values().stream())
        .mapToLong(table -> table.byKey().size())
        .sum();
  }

  /** The columns of each row, with every digit kept, by key; none if there is no such table. */
  public Map<String, JsonNode> readAll(String database, String table) {
    Map<String, JsonNode> rows = new TreeMap<>();
    Table found = databases.getOrDefault(database, Map.of()).get(table);
    if (found != null) {
      found.byKey().forEach((key, row) -> rows.put(key, row.fields().path("columns")));
    }
    return rows;
  }
}
