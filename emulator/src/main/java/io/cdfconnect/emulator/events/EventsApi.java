package io.cdfconnect.emulator.events;

import static io.cdfconnect.emulator.api.ApiException.badRequest;
import static io.cdfconnect.emulator.api.Rules.bool;
import static io.cdfconnect.emulator.api.Rules.metadata;
import static io.cdfconnect.emulator.api.Rules.object;
import static io.cdfconnect.emulator.api.Rules.text;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.emulator.api.ApiException;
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
import java.util.Set;
import java.util.function.Predicate;

/** Writes, reads and lists events. */
public final class EventsApi implements ResourceType {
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

  private final ProjectContext context;
  private final References references;
  private final ResourceStore store;

  public EventsApi(ProjectContext context, References references) {
    this.context = context;
    this.references = references;
    this.store = new ResourceStore(context, "Event id not found");
  }

  @Override
  public void register(Routes routes) {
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
    new ResourceApi(context, this).register(routes, "/events", "eventsAcl", CRUD);
    new ListApi(context, store, criteria, language)
        .register(routes, "/events", "eventsAcl", ANALYTICAL);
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

  @Override
  public ResourceStore store() {
    return store;
  }

  @Override
  public ObjectRule fields() {
    return FIELDS;
  }

  @Override
  public Set<String> updatable() {
    return FIELDS.names();
  }

  @Override
  public void prepare(List<ObjectNode> items) {
    for (ObjectNode event : items) {
      if (event.path("startTime").asLong() > event.path("endTime").asLong(Long.MAX_VALUE)) {
        throw badRequest("Event start time must not be after its end time");
      }
    }
    references.check(items);
  }

  @Override
  public ApiException repeated() {
    return new ApiException(409, "Event id duplicated");
  }

  @Override
  public boolean accepted(ObjectNode event) {
    context.writes().accepted(Writes.Kind.EVENT, event.path("externalId").asText(), context.now());
    return context.behaviour().keepWrites();
  }
}
