package io.cdfconnect.emulator.subscriptions;

import static io.cdfconnect.emulator.api.ApiException.badRequest;
import static io.cdfconnect.emulator.api.Rules.array;
import static io.cdfconnect.emulator.api.Rules.bool;
import static io.cdfconnect.emulator.api.Rules.either;
import static io.cdfconnect.emulator.api.Rules.integer;
import static io.cdfconnect.emulator.api.Rules.items;
import static io.cdfconnect.emulator.api.Rules.object;
import static io.cdfconnect.emulator.api.Rules.text;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.emulator.api.ApiException;
import io.cdfconnect.emulator.api.Json;
import io.cdfconnect.emulator.api.ObjectRule;
import io.cdfconnect.emulator.api.Reply;
import io.cdfconnect.emulator.api.Request;
import io.cdfconnect.emulator.api.Routes;
import io.cdfconnect.emulator.api.Rule;
import io.cdfconnect.emulator.api.Rules;
import io.cdfconnect.emulator.control.ProjectContext;
import io.cdfconnect.emulator.datapoints.Series;
import io.cdfconnect.emulator.datapoints.SeriesStore;
import io.cdfconnect.emulator.resources.Patch;
import io.cdfconnect.emulator.resources.Ref;
import io.cdfconnect.emulator.resources.References;
import io.cdfconnect.emulator.resources.SmallList;
import io.cdfconnect.emulator.timeseries.TimeSeriesApi;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;

/** Creates, changes, lists and deletes subscriptions. */
public final class SubscriptionsApi {
  private static final String PATH = "/timeseries/subscriptions";
  private static final String READ = "timeSeriesSubscriptionsAcl:READ";
  private static final String WRITE = "timeSeriesSubscriptionsAcl:WRITE";
  private static final List<String> LISTS = List.of("timeSeriesIds", "instanceIds");
  private static final Rule EXTERNAL_IDS = array(Rules.EXTERNAL_ID, 1, 100);
  private static final Rule INSTANCE_IDS = array(Ref.INSTANCE_ID, 1, 100);
  private static final ObjectRule NAMED = object().required("externalId", Rules.EXTERNAL_ID);
  private static final Rule LOOK_UP = items(NAMED, 1).optional("ignoreUnknownIds", bool());
  private static final Rule CREATE =
      NAMED
          .required("partitionCount", integer(1, 100))
          .optional("name", text(255))
          .optional("description", text(1000))
          .optional("dataSetId", Rules.ID)
          .optional("timeSeriesIds", EXTERNAL_IDS)
          .optional("instanceIds", INSTANCE_IDS)
          .optional("filter", Rules.ANY_OBJECT)
          .and(
              item -> item.has("filter") != LISTS.stream().anyMatch(item::has),
              "must have either a filter or a list of time series");
  private static final Rule UPDATE =
      NAMED.required(
          "update",
          object()
              .optional("timeSeriesIds", listPatch(EXTERNAL_IDS))
              .optional("instanceIds", listPatch(INSTANCE_IDS))
              .optional("name", Patch.RULE)
              .optional("description", Patch.RULE)
              .optional("dataSetId", Patch.RULE)
              .optional("filter", object().required("set", Rules.ANY_OBJECT)));

  private final ProjectContext context;
  private final SeriesStore store;
  private final References references;
  private final Map<String, Subscription> subscriptions;

  public SubscriptionsApi(
      ProjectContext context,
      SeriesStore store,
      References references,
      Subscriptions subscriptions) {
    this.context = context;
    this.store = store;
    this.references = references;
    this.subscriptions = subscriptions.byExternalId();
  }

  private static Rule listPatch(Rule list) {
    return either(
        patch -> patch.has("set"),
        object().required("set", list),
        object().optional("add", list).optional("remove", list));
  }

  public void register(Routes routes) {
    routes.post(PATH, this::create).needs(WRITE, "timeSeriesAcl:READ");
    routes.post(PATH + "/update", this::update).needs(WRITE, "timeSeriesAcl:READ");
    routes.post(PATH + "/delete", this::delete).needs(WRITE);
    routes.post(PATH + "/byids", request -> reply(200, lookUp(request))).needs(READ);
    routes.get(PATH, this::list).needs(READ);
    routes.get(PATH + "/members", this::members).needs(READ);
  }

  private Reply create(Request request) {
    JsonNode item = request.json(items(CREATE, 1)).path("items").path(0);
    String externalId = item.path("externalId").asText();
    if (subscriptions.containsKey(externalId)) {
      throw new ApiException(409, "ExternalId duplicated")
          .with("duplicated", List.of(Json.pick(item, "externalId")));
    }
    long filtered = subscriptions.values().stream().filter(Subscription::filtered).count();
    if (subscriptions.size() >= 1000 || (item.has("filter") && filtered >= 100)) {
      throw badRequest("A project may have 1000 subscriptions, 100 of them with a filter");
    }
    ObjectNode definition =
        Json.pick(
                item, "externalId", "name", "description", "dataSetId", "partitionCount", "filter")
            .put("createdTime", context.now())
            .put("lastUpdatedTime", context.now());
    references.check(List.of(definition));
    Subscription subscription = new Subscription(context, definition);
    if (item.has("filter")) {
      setFilter(subscription, item.path("filter"));
    } else {
      changeMembers(subscription, names(item, list -> list), List.of());
    }
    subscriptions.put(externalId, subscription);
    return reply(201, List.of(subscription));
  }

  private Reply update(Request request) {
    JsonNode item = request.json(items(UPDATE, 1)).path("items").path(0);
    Subscription subscription = require(item);
    JsonNode update = item.path("update");
    if (subscription.filtered() ? LISTS.stream().anyMatch(update::has) : update.has("filter")) {
      throw badRequest("A subscription cannot change between a filter and a list of time series");
    }
    ObjectNode definition = subscription.definition().put("lastUpdatedTime", context.now());
    Json.pick(update, "name", "description", "dataSetId", "filter")
        .forEachEntry((name, patch) -> Patch.apply(definition, name, patch));
    references.check(List.of(definition));
    List<Ref> set = names(update, patch -> patch.path("set"));
    List<Ref> added = names(update, patch -> patch.path("add"));
    List<Ref> removed = names(update, patch -> patch.path("remove"));
    if (update.has("filter")) {
      setFilter(subscription, definition.path("filter"));
    } else if (set.isEmpty()) {
      changeMembers(subscription, added, removed);
    } else if (added.isEmpty() && removed.isEmpty()) {
      changeMembers(
          subscription,
          set,
          subscription.names().stream().filter(name -> !set.contains(name)).toList());
    } else {
      throw badRequest("Both lists must be set, or both be changed by add and remove");
    }
    subscription.redefine(definition);
    return reply(200, List.of(subscription));
  }

  private void setFilter(Subscription subscription, JsonNode filter) {
    subscription.setFilter(TimeSeriesApi.filterLanguage().compile(filter), store.all());
  }

  private void changeMembers(Subscription subscription, List<Ref> added, List<Ref> removed) {
    Set<Ref> after = subscription.names();
    removed.forEach(after::remove);
    after.addAll(added);
    if (added.size() > 100 || after.size() > 10_000) {
      throw badRequest("A subscription may have 10000 time series, added 100 at a time");
    }
    List<Series> joining = store.require(added);
    for (Series series : joining) {
      if (!subscription.follows(series)
          && subscriptions.values().stream().filter(s -> s.follows(series)).count() >= 10) {
        throw badRequest("A time series may be part of at most 10 subscriptions");
      }
    }
    removed.forEach(subscription::remove);
    for (int i = 0; i < added.size(); i++) {
      subscription.add(added.get(i), joining.get(i));
    }
  }

  private static List<Ref> names(JsonNode holder, UnaryOperator<JsonNode> list) {
    List<Ref> names = new ArrayList<>();
    list.apply(holder.path("timeSeriesIds"))
        .forEach(id -> names.add(Ref.byExternalId(id.asText())));
    list.apply(holder.path("instanceIds")).forEach(id -> names.add(Ref.byInstance(id)));
    return names;
  }

  private Reply delete(Request request) {
    subscriptions.values().removeAll(lookUp(request));
    context.changed();
    return Reply.empty(200);
  }

  private Reply list(Request request) {
    List<ObjectNode> all = subscriptions.values().stream().map(Subscription::describe).toList();
    return Reply.ok(
        SmallList.page(context, request, request.query(SmallList.parameters(100)), 100, all));
  }

  private Reply members(Request request) {
    JsonNode query =
        request.query(SmallList.parameters(100).required("externalId", Rules.EXTERNAL_ID));
    return Reply.ok(SmallList.page(context, request, query, 100, require(query).members()));
  }

  private List<Subscription> lookUp(Request request) {
    JsonNode body = request.json(LOOK_UP);
    JsonNode item = body.path("items").path(0);
    boolean ignored =
        body.path("ignoreUnknownIds").asBoolean()
            && !subscriptions.containsKey(item.path("externalId").asText());
    return ignored ? List.of() : List.of(require(item));
  }

  private Subscription require(JsonNode named) {
    Subscription subscription = subscriptions.get(named.path("externalId").asText());
    if (subscription == null) {
      throw badRequest("Subscription not found")
          .with("missing", List.of(Json.pick(named, "externalId")));
    }
    return subscription;
  }

  private static Reply reply(int status, List<Subscription> found) {
    return Reply.json(status, Json.envelope(found.stream().map(Subscription::describe).toList()));
  }
}
