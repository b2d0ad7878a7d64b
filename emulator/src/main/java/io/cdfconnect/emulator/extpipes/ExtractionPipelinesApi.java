package io.cdfconnect.emulator.extpipes;

import static io.cdfconnect.emulator.api.Rules.array;
import static io.cdfconnect.emulator.api.Rules.items;
import static io.cdfconnect.emulator.api.Rules.metadata;
import static io.cdfconnect.emulator.api.Rules.nullable;
import static io.cdfconnect.emulator.api.Rules.object;
import static io.cdfconnect.emulator.api.Rules.oneOfTexts;
import static io.cdfconnect.emulator.api.Rules.text;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.emulator.api.Json;
import io.cdfconnect.emulator.api.ObjectRule;
import io.cdfconnect.emulator.api.Reply;
import io.cdfconnect.emulator.api.Request;
import io.cdfconnect.emulator.api.Routes;
import io.cdfconnect.emulator.api.Rule;
import io.cdfconnect.emulator.api.Rules;
import io.cdfconnect.emulator.control.ProjectContext;
import io.cdfconnect.emulator.resources.Ref;
import io.cdfconnect.emulator.resources.References;
import io.cdfconnect.emulator.resources.Resource;
import io.cdfconnect.emulator.resources.ResourceApi;
import io.cdfconnect.emulator.resources.ResourceStore;
import io.cdfconnect.emulator.resources.ResourceType;
import io.cdfconnect.emulator.resources.SmallList;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Keeps extraction pipelines, and the runs that extractors report. */
public final class ExtractionPipelinesApi {
  private static final ObjectRule FIELDS =
      object()
          .required("externalId", text(1, 255))
          .required("name", text(1, 140))
          .required("dataSetId", Rules.ID)
          .optional("description", nullable(text(500)))
          .optional("schedule", nullable(Rules.ANY_TEXT))
          .optional("source", nullable(text(255)))
          .optional("documentation", nullable(text(10_000)))
          .optional("createdBy", nullable(text(255)))
          .optional("metadata", metadata(10_240, 10_240))
          .optional("rawTables", nullable(array(Rules.ANY_OBJECT, 0, 1000)))
          .optional("contacts", nullable(array(Rules.ANY_OBJECT, 0, 1000)))
          .optional("notificationConfig", Rules.ANY_OBJECT);
  private static final Rule RUN =
      object()
          .required("externalId", text(1, 255))
          .required("status", oneOfTexts("success", "failure", "seen"))
          .optional("message", nullable(text(1000)))
          .optional("createdTime", nullable(Rules.EPOCH));
  private static final Map<String, String> TIME_FIELDS =
      Map.of("success", "lastSuccess", "failure", "lastFailure", "seen", "lastSeen");

  private final ProjectContext context;
  private final References references;
  private final ResourceStore store;
  private final Map<Long, Deque<JsonNode>> runs = new HashMap<>();

  public ExtractionPipelinesApi(ProjectContext context, References references) {
    this.context = context;
    this.references = references;
    this.store = new ResourceStore(context, "Extraction pipelines not found");
  }

  public void register(Routes routes) {
    ResourceType type = new ResourceType(store, FIELDS, this::prepare);
    ResourceApi api = new ResourceApi(context, type, "extractionpipelinesAcl");
    routes
        .post("/extpipes", request -> api.create(request, 1000, 200))
        .needs("extractionpipelinesAcl:WRITE", "datasetsAcl:READ");
    routes.get("/extpipes", this::list).needs("extractionpipelinesAcl:READ");
    routes.post("/extpipes/byids", api::byIds).needs("extractionpipelinesAcl:READ");
    routes
        .post("/extpipes/runs", this::report)
        .needs("extractionrunsAcl:WRITE", "datasetsAcl:READ");
    routes.get("/extpipes/runs", this::listRuns).needs("extractionrunsAcl:READ");
  }

  private Reply list(Request request) {
    JsonNode query = request.query(SmallList.parameters(1000));
    return Reply.ok(
        SmallList.page(
            context, request, query, 100, store.all().stream().map(Resource::fields).toList()));
  }

  private Reply report(Request request) {
    // The schema allows 1000 runs, but the endpoint's description only one.
    JsonNode item = request.json(items(RUN, 1)).path("items").path(0);
    Resource pipeline = store.require(Ref.read(item));
    long time = item.path("createdTime").asLong(context.now());
    ObjectNode run = Json.pick(item, "status", "message").removeNulls();
    run.put("id", context.nextId()).put("createdTime", time);
    runs.computeIfAbsent(pipeline.id(), id -> new ArrayDeque<>()).addFirst(run);

    ObjectNode fields = pipeline.fields().put(TIME_FIELDS.get(item.path("status").asText()), time);
    if (run.has("message")) {
      fields.set("lastMessage", run.get("message"));
    }
    store.put(fields, context.now());
    return Reply.ok(
        Json.envelope(List.of(run.deepCopy().put("externalId", item.path("externalId").asText()))));
  }

  private Reply listRuns(Request request) {
    JsonNode query =
        request.query(SmallList.parameters(1000).required("externalId", Rules.EXTERNAL_ID));
    Deque<JsonNode> newestFirst =
        runs.getOrDefault(store.require(Ref.read(query)).id(), new ArrayDeque<>());
    return Reply.ok(SmallList.page(context, request, query, 100, List.copyOf(newestFirst)));
  }

  private void prepare(List<ObjectNode> items) {
    references.check(items);
    items.forEach(ObjectNode::removeNulls);
  }
}
