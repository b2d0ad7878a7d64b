package io.cdfconnect.emulator.datapoints;

import static io.cdfconnect.emulator.api.ApiException.badRequest;
import static io.cdfconnect.emulator.api.Rules.integer;
import static io.cdfconnect.emulator.api.Rules.items;
import static io.cdfconnect.emulator.api.Rules.object;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.emulator.api.Access;
import io.cdfconnect.emulator.api.ApiException;
import io.cdfconnect.emulator.api.Json;
import io.cdfconnect.emulator.api.Repeats;
import io.cdfconnect.emulator.api.Reply;
import io.cdfconnect.emulator.api.Request;
import io.cdfconnect.emulator.api.Routes;
import io.cdfconnect.emulator.api.Rule;
import io.cdfconnect.emulator.control.ProjectContext;
import io.cdfconnect.emulator.resources.Ref;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Inserts and deletes datapoints. A refused request stores nothing. */
public final class DatapointWrites {
  private static final String WRITE = "timeSeriesAcl:WRITE";
  private static final Rule TIME = integer(Points.MIN_TIME, Points.MAX_TIME + 1);
  private static final Rule DELETE =
      items(
          Ref.rule(object().required("inclusiveBegin", TIME).optional("exclusiveEnd", TIME), true)
              .and(
                  range ->
                      range.path("exclusiveEnd").asLong(Long.MAX_VALUE)
                          > range.path("inclusiveBegin").asLong(),
                  "must end after it begins"),
          10_000);

  private final ProjectContext context;
  private final SeriesStore store;

  public DatapointWrites(ProjectContext context, SeriesStore store) {
    this.context = context;
    this.store = store;
  }

  public void register(Routes routes) {
    routes.post("/timeseries/data", this::insert).needs(Access.orInstances(WRITE));
    routes.post("/timeseries/data/delete", this::delete).needs(Access.orInstances(WRITE));
  }

  private Reply insert(Request request) {
    List<Insertion> insertions =
        request.header("content-type").startsWith(Reply.PROTOBUF)
            ? ProtobufInsert.read(request.body())
            : JsonPoints.readInsert(request.jsonBytes());
    List<Ref> refs = insertions.stream().map(Insertion::series).toList();
    refuseRepeats(refs.stream().filter(ref -> ref.space() == null).toList());
    List<Series> targets = store.require(refs, request.access(), WRITE);
    refuseRepeats(targets.stream().map(series -> Ref.byId(series.id())).toList());

    List<Points> batches = new ArrayList<>(targets.size());
    for (int i = 0; i < targets.size(); i++) {
      batches.add(insertions.get(i).points().apply(targets.get(i).points().strings()));
    }
    int total = batches.stream().mapToInt(Points::size).sum();
    request.countItems(total);
    if (total > 100_000) {
      throw badRequest("A request may have at most 100000 datapoints");
    }
    long number = context.nextSequence();
    for (int i = 0; i < targets.size(); i++) {
      store.upsert(targets.get(i), batches.get(i), number);
    }
    context.changed();
    return Reply.empty(200);
  }

  private Reply delete(Request request) {
    List<JsonNode> ranges = Json.elements(request.json(DELETE).path("items"));
    List<Series> targets =
        store.require(ranges.stream().map(Ref::read).toList(), request.access(), WRITE);
    long number = context.nextSequence();
    for (int i = 0; i < targets.size(); i++) {
      store.delete(
          targets.get(i), Json.pick(ranges.get(i), "inclusiveBegin", "exclusiveEnd"), number);
    }
    context.changed();
    return Reply.empty(200);
  }

  private static void refuseRepeats(List<Ref> refs) {
    Set<Ref> repeated = Repeats.in(refs);
    if (!repeated.isEmpty()) {
      throw new ApiException(422, "Duplicate time series references")
          .with("duplicated", Ref.toJson(repeated));
    }
  }
}
