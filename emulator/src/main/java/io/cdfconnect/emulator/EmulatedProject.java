package io.cdfconnect.emulator;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.emulator.api.ApiException;
import io.cdfconnect.emulator.api.Json;
import io.cdfconnect.emulator.api.Reply;
import io.cdfconnect.emulator.api.Request;
import io.cdfconnect.emulator.api.Route;
import io.cdfconnect.emulator.api.Routes;
import io.cdfconnect.emulator.auth.Login;
import io.cdfconnect.emulator.control.Behaviour;
import io.cdfconnect.emulator.control.EndpointStats;
import io.cdfconnect.emulator.control.Faults;
import io.cdfconnect.emulator.control.Landings;
import io.cdfconnect.emulator.control.Limits;
import io.cdfconnect.emulator.control.ProjectClock;
import io.cdfconnect.emulator.control.ProjectContext;
import io.cdfconnect.emulator.control.Statistics;
import io.cdfconnect.emulator.control.Writes;
import io.cdfconnect.emulator.datapoints.Datapoint;
import io.cdfconnect.emulator.models.SchemaId;
import io.cdfconnect.emulator.resources.Ref;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** One CDF project. It shares no data, faults, clock or statistics with any other. */
public final class EmulatedProject {
  private final String name;
  private final String baseUrl;
  private final Login login;
  private final ProjectContext context;
  private final ProjectApis apis;
  private final Statistics statistics = new Statistics();

  EmulatedProject(String name, String baseUrl, Login login) {
    this.name = name;
    this.baseUrl = baseUrl;
    this.login = login;
    context = new ProjectContext(name);
    apis = new ProjectApis(context);
  }

  public String name() {
    return name;
  }

  /** The login that was made with the project. */
  public Login login() {
    return login;
  }

  /** The connection keys of a connector for this project, in a new map that may be added to. */
  public Map<String, String> connectorConfig() {
    return connectorConfig(login);
  }

  public Map<String, String> connectorConfig(Login as) {
    Map<String, String> config = new LinkedHashMap<>();
    config.put("cdf.base.url", baseUrl);
    config.put("cdf.project", name);
    config.put("cdf.auth.token.url", baseUrl + Gateway.TOKEN_PATH);
    config.put("cdf.auth.client.id", as.clientId());
    config.put("cdf.auth.client.secret", as.secret());
    return config;
  }

  public ProjectClock clock() {
    return context.clock();
  }

  public Behaviour behaviour() {
    return context.behaviour();
  }

  public Faults faults() {
    return context.faults();
  }

  public Limits limits() {
    return context.limits();
  }

  public Writes writes() {
    return context.writes();
  }

  public Landings landings() {
    return context.landings();
  }

  /** Statistics of the endpoints that match, with a star for each name in a path. */
  public EndpointStats stats(String path) {
    return statistics.of(path);
  }

  /**
   * Keeps every later request that a client makes on a path, in a list that grows as they arrive.
   */
  public List<Request> recordRequests(String path) {
    return statistics.record(path);
  }

  public void resetStats() {
    statistics.reset();
  }

  /** Posts JSON as in {@link #call}, and throws unless it succeeds. */
  public JsonNode post(String path, String json) {
    return succeeded(path, call("POST", path, json));
  }

  /** Gets a path, which may have a query, as in {@link #call}, and throws unless it succeeds. */
  public JsonNode get(String path) {
    return succeeded(path, call("GET", path, ""));
  }

  /**
   * Calls an endpoint in-process, as in {@code call("POST", "/events", json)}. The request is
   * checked as usual, but needs no login, meets no fault, latency, throttle, short page or syncer
   * lag, and is left out of the statistics.
   */
  public Reply call(String method, String path, String json) {
    try {
      return handle(
          new Request(
              method, path, Map.of("content-type", Reply.JSON), json.getBytes(UTF_8), true));
    } catch (ApiException refusal) {
      return refusal.reply();
    }
  }

  /** All points of a classic series, Bad ones too, in order; none if the series does not exist. */
  public List<Datapoint> datapoints(String externalId) {
    return context.locked(() -> apis.series.read(Ref.byExternalId(externalId)));
  }

  /** The same for the series of an instance. */
  public List<Datapoint> datapoints(String space, String externalId) {
    return context.locked(() -> apis.series.read(Ref.byInstance(space, externalId)));
  }

  /** All events, whether or not lists show them yet, in no order. */
  public List<JsonNode> events() {
    return context.locked(
        () ->
            apis.events.all().stream()
                .map(event -> Json.parseWithDoubles(event.encoded()))
                .toList());
  }

  /**
   * The live nodes and edges with data in {@code space:container} or {@code space:view/version},
   * each with flat {@code properties}.
   */
  public List<JsonNode> instances(String source) {
    String[] parts = source.split(":", 2);
    if (parts.length != 2) {
      throw new IllegalArgumentException(
          "'" + source + "' lacks its space, as in space:view/version");
    }
    return asReplied(
        context.locked(() -> apis.instances.readAll(new SchemaId(parts[0], parts[1]))));
  }

  /** The live records of a stream, as CDF returns them, in the order of their last change. */
  public List<JsonNode> records(String stream) {
    return asReplied(context.locked(() -> apis.streams.readAll(stream)));
  }

  /** How many writes of this record were accepted; above 1 if one was sent again. */
  public int timesAccepted(String stream, String space, String externalId) {
    return context.locked(() -> apis.streams.acceptances(stream, space, externalId));
  }

  /**
   * The columns of a RAW table's rows by key, with fractions as decimals; none without the table.
   */
  public Map<String, JsonNode> rows(String database, String table) {
    return context.locked(() -> apis.raw.readAll(database, table));
  }

  /**
   * How many the project holds of {@code timeseries}, {@code datapoints}, {@code events}, {@code
   * assets}, {@code files}, {@code sequences}, {@code instances}, {@code records} or {@code rows}.
   */
  public long count(String kind) {
    Long count = counts().get(kind);
    if (count == null) {
      throw new IllegalArgumentException("'" + kind + "' is none of " + apis.sizes.keySet());
    }
    return count;
  }

  Map<String, Long> counts() {
    return context.locked(
        () -> {
          Map<String, Long> counts = new LinkedHashMap<>();
          apis.sizes.forEach((kind, size) -> counts.put(kind, size.getAsLong()));
          return counts;
        });
  }

  Routes routes() {
    return apis.routes;
  }

  Statistics statistics() {
    return statistics;
  }

  Reply handle(Request request) {
    Route route = apis.routes.find(request);
    return context.locked(
        () -> {
          context.landings().begin(request);
          return route.handle(request);
        });
  }

  /**
   * Copies with the node types that a parser would give, so that they compare equal to parsed JSON.
   */
  private static List<JsonNode> asReplied(List<JsonNode> items) {
    return items.stream().map(item -> Json.parseWithDoubles(Json.bytes(item))).toList();
  }

  private static JsonNode succeeded(String path, Reply reply) {
    if (reply.status() / 100 != 2) {
      throw new IllegalStateException(path + " answered " + reply.status() + ": " + reply.text());
    }
    return reply.tree();
  }
}
