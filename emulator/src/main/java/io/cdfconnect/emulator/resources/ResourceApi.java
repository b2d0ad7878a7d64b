package io.cdfconnect.emulator.resources;

import static io.cdfconnect.emulator.api.Rules.bool;
import static io.cdfconnect.emulator.api.Rules.items;
import static io.cdfconnect.emulator.api.Rules.object;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.emulator.api.Access;
import io.cdfconnect.emulator.api.ApiException;
import io.cdfconnect.emulator.api.Budget;
import io.cdfconnect.emulator.api.Json;
import io.cdfconnect.emulator.api.ObjectRule;
import io.cdfconnect.emulator.api.Repeats;
import io.cdfconnect.emulator.api.Reply;
import io.cdfconnect.emulator.api.Request;
import io.cdfconnect.emulator.api.Routes;
import io.cdfconnect.emulator.api.Rule;
import io.cdfconnect.emulator.control.ProjectContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** Create, look-up, update and delete for one type of resource. Each call is all or nothing. */
public final class ResourceApi {
  private final ProjectContext context;
  private final ResourceType type;
  private final ResourceStore store;
  private final String read;
  private final String write;

  /** {@code acl} is the access list that governs the type, such as {@code eventsAcl}. */
  public ResourceApi(ProjectContext context, ResourceType type, String acl) {
    this.read = acl + ":READ";
    this.write = acl + ":WRITE";
    this.context = context;
    this.type = type;
    this.store = type.store;
  }

  /** Adds all four endpoints below the path. */
  public void register(Routes routes, String path, Budget budget) {
    routes.post(path, request -> create(request, 1000, 201)).needs(write).within(budget);
    registerWithoutCreate(routes, path, budget);
  }

  public void registerWithoutCreate(Routes routes, String path, Budget budget) {
    routes
        .post(path + "/byids", this::byIds)
        .needs(type.instanceIds ? Access.orInstances(read) : read)
        .within(budget);
    routes.post(path + "/update", this::update).needs(write).within(budget);
    routes.post(path + "/delete", this::delete).needs(write).within(budget);
  }

  public Reply create(Request request, int maxItems, int status) {
    JsonNode body = request.json(items(type.fields, maxItems));
    return Resource.reply(status, create(request, Json.elements(body.path("items"))), null);
  }

  /** Stores items that meet the type's rule. */
  public List<Resource> create(Request request, List<JsonNode> checked) {
    return save(
        request,
        checked.stream()
            .map(item -> item.<ObjectNode>deepCopy().put("id", context.nextId()))
            .toList());
  }

  public Reply byIds(Request request) {
    return Resource.reply(
        200, lookUp(request, type.instanceIds, Resource.within(request.access(), read)), null);
  }

  private Reply delete(Request request) {
    List<Resource> doomed = lookUp(request, false, any -> true);
    requireWritable(request, doomed);
    refuseAliases(doomed);
    doomed.forEach(store::remove);
    return Reply.empty(200);
  }

  private Reply update(Request request) {
    ObjectRule patches = object();
    for (String field : type.updatable) {
      patches = patches.optional(field, Patch.RULE);
    }
    Rule item = Ref.rule(object().required("update", patches), type.instanceIds);
    JsonNode changes = request.json(items(item, 1000)).path("items");
    List<Resource> targets = store.findAll(distinctRefs(changes), false);
    requireWritable(request, targets);
    refuseAliases(targets);

    ObjectRule result = type.fields.only(type.updatable);
    List<ObjectNode> patched = new ArrayList<>();
    for (int i = 0; i < targets.size(); i++) {
      ObjectNode fields = targets.get(i).fields();
      changes.get(i).path("update").forEachEntry((name, patch) -> Patch.apply(fields, name, patch));
      result.checked(Json.pick(fields, result.names().toArray(String[]::new)));
      patched.add(fields);
    }
    return Resource.reply(200, save(request, patched), null);
  }

  private void requireWritable(Request request, List<Resource> resources) {
    Access.require(resources.stream().allMatch(Resource.within(request.access(), write)));
  }

  private List<Resource> save(Request request, List<ObjectNode> changed) {
    changed.forEach(item -> Access.require(request.access().covers(write, item)));
    type.prepare.accept(changed);
    List<Ref> names = new ArrayList<>();
    List<Ref> taken = new ArrayList<>();
    for (ObjectNode item : changed) {
      if (item.has("externalId")) {
        Ref name = Ref.byExternalId(item.path("externalId").asText());
        names.add(name);
        Resource owner = store.find(name);
        if (owner != null && owner.id() != item.path("id").asLong()) {
          taken.add(name);
        }
      }
    }
    refuseRepeats(names);
    if (!taken.isEmpty()) {
      throw new ApiException(409, "ExternalId duplicated").with("duplicated", Ref.toJson(taken));
    }
    long now = context.now();
    return changed.stream()
        .map(
            item ->
                type.accepted.test(item) ? store.put(item, now) : ResourceStore.stamp(item, now))
        .toList();
  }

  private List<Resource> lookUp(Request request, boolean instanceIds, Predicate<Resource> visible) {
    JsonNode body =
        request.json(
            items(Ref.rule(object(), instanceIds), 1000).optional("ignoreUnknownIds", bool()));
    return store.findAll(
        distinctRefs(body.path("items")), body.path("ignoreUnknownIds").asBoolean(), visible);
  }

  private List<Ref> distinctRefs(JsonNode named) {
    List<Ref> refs = named.valueStream().map(Ref::read).toList();
    refuseRepeats(refs);
    return refs;
  }

  private void refuseRepeats(List<Ref> refs) {
    Set<Ref> repeated = Repeats.in(refs);
    if (!repeated.isEmpty()) {
      throw type.repeated.get().with("duplicated", Ref.toJson(repeated));
    }
  }

  private static void refuseAliases(List<Resource> resources) {
    Set<Ref> repeated = Repeats.in(resources.stream().map(r -> Ref.byId(r.id())).toList());
    if (!repeated.isEmpty()) {
      throw new ApiException(409, "Conflicting references")
          .with("duplicated", Ref.toJson(repeated));
    }
  }
}
