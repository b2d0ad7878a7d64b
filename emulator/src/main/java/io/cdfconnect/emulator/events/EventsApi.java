package io.cdfconnect.emulator.events;

import static io.cdfconnect.emulator.api.ApiException.badRequest;
import static io.cdfconnect.emulator.api.Rules.bool;
import static io.cdfconnect.emulator.api.Rules.metadata;
import static io.cdfconnect.emulator.api.Rules.object;
import static io.cdfconnect.emulator.api.Rules.text;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.emulator.api.Budget;
import io.cdfconnect.emulator.api.ObjectRule;
import io.cdfconnect.emulator.api.Routes;
import io.cdfconnect.emulator.api.Rules;
import io.cdfconnect.emulator.control.ProjectContext;
import io.cdfconnect.emulator.control.Writes;
import io.cdfconnect.emulator.filter.FilterLanguage;
import io.cdfconnect.emulator.resources.AdvancedFilters;
import io.cdfconnect.emulator.resources.Criteria;
import io.cdfconnect.emulator.resources.ListApi;
import io.cdfconnect.emulator.resources.References;
import io.cdfconnect.emulator.resources.ResourceApi;
import io.cdfconnect.emulator.resources.ResourceStore;
import io.cdfconnect.emulator.resources.ResourceType;
import java.util.List;
import java.util.function.Predicate;

/** Writes, reads and lists events. */
public final class EventsApi {
  private static final Budget CRUD = new Budget("events", 200, 150, 0, 0);
  private static final Budget ANALYTICAL = new Budget("events list", 0, 23, 0, 0);
  private static final ObjectRule FIELDS =
      object()
          .optional("externalId", Rules.EXTERNAL_ID)
          .optional("dataSetId", Rules.ID)
          .optional("startTime", Rules.EPOCH)
          .optional("endTime", Rules.EPOCH)
          .optional("type", text(64))
          .optional("subtype", text(64))
          .optional("description", text(500))
          .optional("source", text(128))
          .optional("metadata", metadata(128_000, 200_000))
          .optional("assetIds", Rules.distinctArray(Rules.ID, 0, 10_000));

  private EventsApi() {}

  /** Adds the endpoints, and returns the store behind them. */
  public static ResourceStore register(
      Routes routes, ProjectContext context, References references) {
    ResourceStore store = new ResourceStore(context, "Event id not found");
    ResourceType type =
        new ResourceType(store, FIELDS, items -> prepare(items, references))
            .refusingRepeats(409, "Event id duplicated")
            .keeping(event -> accepted(event, context));
    Criteria criteria =
        new Criteria(references)
            .exact(text(128), "type", "subtype", "source")
            .range("startTime")
            .add("endTime", Criteria.RANGE.optional("isNull", bool()), EventsApi::endsIn)
            .add("activeAtTime", Criteria.RANGE, EventsApi::activeIn)
            .assets(references, "assetIds", 5000);
    FilterLanguage<JsonNode> language =
        AdvancedFilters.over(5000, "assetIds", "startTime", "endTime", "source", "type", "subtype")
            .withSearch();
    new ResourceApi(context, type, "eventsAcl").register(routes, "/events", CRUD);
    new ListApi(context, store, "eventsAcl", criteria, language)
        .register(routes, "/events", ANALYTICAL);
    return store;
  }

  private static Predicate<JsonNode> endsIn(JsonNode range) {
    return event ->
        range.has("isNull")
            ? range.path("isNull").asBoolean() != event.has("endTime")
            : Criteria.inRange(event.path("endTime"), range);
  }

  private static Predicate<JsonNode> activeIn(JsonNode range) {
    return event ->
        event.has("startTime")
            && event.path("startTime").asLong() <= range.path("max").asLong(Long.MAX_VALUE)
            && event.path("endTime").asLong(Long.MAX_VALUE) >= range.path("min").asLong();
  }

  private static void prepare(List<ObjectNode> items, References references) {
    for (ObjectNode event : items) {
      if (event.path("startTime").asLong() > event.path("endTime").asLong(Long.MAX_VALUE)) {
        throw badRequest("Event start time must not be after its end time");
      }
    }
    references.check(items);
  }

  private static boolean accepted(ObjectNode event, ProjectContext context) {
    String id = event.path("externalId").asText();
    context.writes().accepted(Writes.Kind.EVENT, id, context.now());
    context.landings().written(Writes.Kind.EVENT, id, () -> event);
    return context.behaviour().keepWrites();
  }
}
