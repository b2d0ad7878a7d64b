package io.cdfconnect.emulator.subscriptions;

import static io.cdfconnect.emulator.api.ApiException.badRequest;
import static io.cdfconnect.emulator.api.Rules.array;
import static io.cdfconnect.emulator.api.Rules.integer;
import static io.cdfconnect.emulator.api.Rules.object;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.emulator.api.Cursors;
import io.cdfconnect.emulator.api.Json;
import io.cdfconnect.emulator.api.Reply;
import io.cdfconnect.emulator.api.Request;
import io.cdfconnect.emulator.api.Routes;
import io.cdfconnect.emulator.api.Rule;
import io.cdfconnect.emulator.api.Rules;
import io.cdfconnect.emulator.api.TimeAgo;
import io.cdfconnect.emulator.control.ProjectContext;
import io.cdfconnect.emulator.datapoints.JsonPoints;
import io.cdfconnect.emulator.datapoints.StatusOptions;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Reads a subscription's changes, waiting for some when there are none. */
public final class SubscriptionReads {
  private static final Rule QUERY =
      StatusOptions.addTo(object())
          .required("externalId", Rules.EXTERNAL_ID)
          .required(
              "partitions",
              array(
                  object().required("index", integer(0, 99)).optional("cursor", Rules.ANY_TEXT),
                  1,
                  100))
          .optional("limit", integer(1, 100_000))
          .optional("initializeCursors", Rules.ANY_TEXT)
          .optional("pollTimeoutSeconds", integer(0, 5));

  /** Where a reader stands in one partition. */
  private static final class Position {
    final int index;
    final PartitionLog log;
    long number;

    Position(int index, PartitionLog log, long number) {
      this.index = index;
      this.log = log;
      this.number = number;
    }
  }

  private final ProjectContext context;
  private final Map<String, Subscription> subscriptions;

  public SubscriptionReads(ProjectContext context, Subscriptions subscriptions) {
    this.context = context;
    this.subscriptions = subscriptions.byExternalId();
  }

  public void register(Routes routes) {
    routes
        .post("/timeseries/subscriptions/data/list", this::read)
        .needs("timeSeriesSubscriptionsAcl:READ", "timeSeriesAcl:READ");
  }

  private Reply read(Request request) {
    JsonNode query = request.json(QUERY);
    Subscription subscription = subscriptions.get(query.path("externalId").asText());
    if (subscription == null) {
      // What CDF says here is not documented, so a client must not rely on it.
      throw badRequest("Invalid request");
    }
    List<Position> positions =
        query.path("partitions").valueStream().map(p -> position(subscription, p, query)).toList();
    if (positions.stream().map(position -> position.index).distinct().count() < positions.size()) {
      throw badRequest("Duplicate partitions in request");
    }
    context.awaitChange(
        Duration.ofSeconds(query.path("pollTimeoutSeconds").asInt(5)), () -> hasNext(positions));

    int size = context.pageSize(request, query.path("limit").asInt(100));
    List<Change> changes = new ArrayList<>();
    int weight = 0;
    for (Position position : positions) {
      for (PartitionLog.Group group : position.log.after(position.number, context.now())) {
        if (weight > 0 && weight + group.weight > size) {
          break;
        }
        changes.addAll(group.changes);
        weight += group.weight;
        position.number = group.number;
      }
    }
    request.countItems(weight);
    return Reply.streamed(out -> write(out, changes, positions, StatusOptions.read(query)));
  }

  private Position position(Subscription subscription, JsonNode partition, JsonNode query) {
    int index = partition.path("index").asInt();
    if (index >= subscription.partitions().size()) {
      throw badRequest("Partition index " + index + " is out of range");
    }
    PartitionLog log = subscription.partitions().get(index);
    if (partition.has("cursor")) {
      // A cursor from a deleted subscription of the same name is taken without a word.
      return new Position(
          index, log, Cursors.decode(scope(index), partition.path("cursor").asText(), 1)[0]);
    }
    if (!query.has("initializeCursors")) {
      return new Position(index, log, 0);
    }
    String start = query.path("initializeCursors").asText();
    return new Position(
        index,
        log,
        log.positionAt(
            start.equals("now") ? Long.MAX_VALUE : TimeAgo.parse(start, "wdhm", context.now())));
  }

  private boolean hasNext(List<Position> positions) {
    return positions.stream()
        .anyMatch(p -> p.log.after(p.number, context.now()).iterator().hasNext());
  }

  private void write(
      JsonGenerator out, List<Change> changes, List<Position> positions, StatusOptions options)
      throws IOException {
    List<String> added = new ArrayList<>();
    List<String> removed = new ArrayList<>();
    out.writeStartObject();
    out.writeArrayFieldStart("updates");
    for (Change change : changes) {
      if (change instanceof Change.Upserted upserted && options.showsAny(upserted.points())) {
        startUpdate(out, change, "upserts");
        JsonPoints.write(out, upserted.points(), options);
        out.writeEndObject();
      } else if (change instanceof Change.Deleted deleted) {
        startUpdate(out, change, "deletes");
        out.writeTree(Json.newArray().add(deleted.range()));
        out.writeEndObject();
      } else if (change instanceof Change.Joined) {
        added.add(change.series());
      } else if (change instanceof Change.Left) {
        removed.add(change.series());
      }
    }
    out.writeEndArray();
    if (!added.isEmpty() || !removed.isEmpty()) {
      out.writeFieldName("subscriptionChanges");
      out.writeRawValue("{\"added\":" + added + ",\"removed\":" + removed + "}");
    }
    out.writeArrayFieldStart("partitions");
    for (Position position : positions) {
      out.writeTree(
          Json.newObject()
              .put("index", position.index)
              .put("nextCursor", Cursors.encode(scope(position.index), position.number)));
    }
    out.writeEndArray();
    out.writeBooleanField("hasNext", hasNext(positions));
    out.writeEndObject();
  }

  private static void startUpdate(JsonGenerator out, Change change, String field)
      throws IOException {
    out.writeStartObject();
    out.writeFieldName("timeSeries");
    out.writeRawValue(change.series());
    out.writeFieldName(field);
  }

  private static String scope(int partition) {
    return "subscription partition " + partition;
  }
}
