package io.cdfconnect.emulator.records;

import static io.cdfconnect.emulator.api.ApiException.badRequest;
import static io.cdfconnect.emulator.api.Rules.bool;
import static io.cdfconnect.emulator.api.Rules.items;
import static io.cdfconnect.emulator.api.Rules.matching;
import static io.cdfconnect.emulator.api.Rules.object;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.emulator.api.ApiException;
import io.cdfconnect.emulator.api.Budget;
import io.cdfconnect.emulator.api.Json;
import io.cdfconnect.emulator.api.ObjectRule;
import io.cdfconnect.emulator.api.Reply;
import io.cdfconnect.emulator.api.Request;
import io.cdfconnect.emulator.api.Routes;
import io.cdfconnect.emulator.api.Rule;
import io.cdfconnect.emulator.api.Rules;
import io.cdfconnect.emulator.control.ProjectContext;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;

/** Creates, lists and deletes streams. */
public final class StreamsApi {
  private static final Budget CHANGE = new Budget("streams change", 2, 1, 1, 1);
  private static final Budget READ = new Budget("streams read", 5, 3, 3, 2);
  private static final ObjectRule NAMED =
      object().required("externalId", matching("[a-z]([a-z0-9_-]{0,98}[a-z0-9])?"));
  private static final Rule CREATE =
      NAMED.required(
          "settings", object().required("template", object().required("name", Rules.ANY_TEXT)));

  private final ProjectContext context;

  // Concurrent, because a call's budget depends on its stream and is chosen outside the lock.
  private final Map<String, RecordStream> streams = new ConcurrentSkipListMap<>();
  private final Map<String, Long> softDeletedUntil = new HashMap<>();

  public StreamsApi(ProjectContext context) {
    this.context = context;
  }

  public void register(Routes routes) {
    routes.post("/streams", this::create).needs("streamsAcl:CREATE").within(CHANGE);
    routes.post("/streams/delete", this::delete).needs("streamsAcl:DELETE").within(CHANGE);
    routes.get("/streams", request -> list()).needs("streamsAcl:READ").within(READ);
    routes.get("/streams/*", this::retrieve).needs("streamsAcl:READ").within(READ);
    routes.add(
        "DELETE /streams/*", request -> new ApiException(410, "Use POST /streams/delete").reply());
  }

  private Reply create(Request request) {
    JsonNode item = request.json(items(CREATE, 1)).path("items").path(0);
    String externalId = item.path("externalId").asText();
    Template template =
        Template.named(item.path("settings").path("template").path("name").asText());
    if (streams.containsKey(externalId)
        || softDeletedUntil.getOrDefault(externalId, 0L) > context.now()) {
      throw new ApiException(409, "Stream already exists")
          .with("duplicated", List.of(Json.pick(item, "externalId")));
    }
    if (streams.values().stream().filter(stream -> stream.template().equals(template)).count()
        >= template.maxActive()) {
      throw badRequest(
          "A project may have at most "
              + template.maxActive()
              + " active streams of template "
              + template.name());
    }
    RecordStream stream = new RecordStream(context, externalId, template);
    streams.put(externalId, stream);
    return Reply.json(201, Json.envelope(List.of(stream.describe())));
  }

  private Reply delete(Request request) {
    String externalId =
        request.json(items(NAMED, 1)).path("items").path(0).path("externalId").asText();
    RecordStream stream = streams.remove(externalId);
    if (stream != null) {
      softDeletedUntil.put(
          externalId,
          context.now() + Duration.ofDays(stream.template().softDeleteDays()).toMillis());
    }
    return Reply.empty(200);
  }

  private Reply list() {
    return Reply.ok(Json.envelope(streams.values().stream().map(RecordStream::describe).toList()));
  }

  private Reply retrieve(Request request) {
    RecordStream stream = of(request);
    ObjectNode described = stream.describe();
    if (request
        .query(object().optional("includeStatistics", bool()))
        .path("includeStatistics")
        .asBoolean()) {
      described
          .withObject("/settings/limits/maxRecordsTotal")
          .put("consumed", stream.live().count());
    }
    return Reply.ok(described);
  }

  /** The stream in a request's path. */
  RecordStream of(Request request) {
    return named(request.segment(1));
  }

  private RecordStream named(String externalId) {
    RecordStream stream = streams.get(externalId);
    if (stream == null) {
      // The specification has no 404 on any of these endpoints.
      throw badRequest("Stream '" + externalId + "' not found");
    }
    return stream;
  }

  public long recordCount() {
    return streams.values().stream().mapToLong(stream -> stream.live().count()).sum();
  }

  /** The live records of a stream, in the order of their last change. */
  public List<JsonNode> readAll(String stream) {
    return named(stream).live().<JsonNode>map(StoredRecord::toJson).toList();
  }

  /** How often a write of this record was accepted, whether or not it was then a duplicate. */
  public int acceptances(String stream, String space, String externalId) {
    return named(stream).acceptances(new RecordId(space, externalId));
  }
}
