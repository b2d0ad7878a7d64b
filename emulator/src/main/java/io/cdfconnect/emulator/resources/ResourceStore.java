package io.cdfconnect.emulator.resources;

import static io.cdfconnect.emulator.api.ApiException.badRequest;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.LongNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.emulator.api.ApiException;
import io.cdfconnect.emulator.api.Json;
import io.cdfconnect.emulator.control.ProjectContext;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The resources of one type. Look-ups see a write at once; lists see it after the index's lag. */
public final class ResourceStore {
  /** Hears of each change, with the resource's fields. */
  public interface Listener {
    void changed(long id, ObjectNode fields, boolean deleted);
  }

  private final ProjectContext context;
  private final String notFound;
  private final Map<Long, Resource> byId = new HashMap<>();
  private final Map<Ref, Long> idsByName = new HashMap<>();
  private final ListIndex index = new ListIndex();
  private final Map<Long, Long> lastIndexed = new HashMap<>();
  private final List<Listener> listeners = new ArrayList<>();
  private int lagging;

  /** Starts empty; {@code notFound} is CDF's message for unknown ids of this type. */
  public ResourceStore(ProjectContext context, String notFound) {
    this.context = context;
    this.notFound = notFound;
  }

  public void listen(Listener listener) {
    listeners.add(listener);
  }

  public @Nullable Resource find(Ref ref) {
    Long id = ref.externalId() == null ? Long.valueOf(ref.id()) : idsByName.get(ref);
    return id == null ? null : byId.get(id);
  }

  public Resource require(Ref ref) {
    return findAll(List.of(ref), false).get(0);
  }

  /** The resources in the order asked for; throws 400 with {@code missing} unless told not to. */
  public List<Resource> findAll(List<Ref> refs, boolean ignoreUnknown) {
    return findAll(refs, ignoreUnknown, any -> true);
  }

  /** The same, where a resource that is not visible counts as missing. */
  List<Resource> findAll(List<Ref> refs, boolean ignoreUnknown, Predicate<Resource> visible) {
    List<Resource> found = new ArrayList<>(refs.size());
    Set<Ref> missing = new LinkedHashSet<>();
    for (Ref ref : refs) {
      Resource resource = find(ref);
      if (resource == null || !visible.test(resource)) {
        missing.add(ref);
      } else {
        found.add(resource);
      }
    }
    if (!missing.isEmpty() && !ignoreUnknown) {
      throw missing(missing);
    }
    return found;
  }

  public ApiException missing(Collection<Ref> refs) {
    return badRequest(notFound).with("missing", Ref.toJson(refs));
  }

  public Collection<Resource> all() {
    return Collections.unmodifiableCollection(byId.values());
  }

  ListIndex index() {
    return index;
  }

  /** Stores a new resource or version, which has its id, and stamps it with the time. */
  public Resource put(ObjectNode fields, long now) {
    Resource resource = stamp(fields, now);
    forgetNames(byId.put(resource.id(), resource));
    names(fields).forEach(name -> idsByName.put(name, resource.id()));
    reindex(resource.id(), () -> index.put(resource));
    listeners.forEach(listener -> listener.changed(resource.id(), fields, false));
    return resource;
  }

  static Resource stamp(ObjectNode fields, long now) {
    fields.putIfAbsent("createdTime", LongNode.valueOf(now));
    fields.put("lastUpdatedTime", now);
    return new Resource(fields.path("id").asLong(), now, Json.bytes(fields));
  }

  public void remove(Resource resource) {
    forgetNames(byId.remove(resource.id()));
    reindex(resource.id(), () -> index.remove(resource.id()));
    listeners.forEach(listener -> listener.changed(resource.id(), resource.fields(), true));
  }

  /** The lag can shrink between two writes, and the earlier must not then undo the later. */
  private void reindex(long id, Runnable change) {
    long order = context.nextSequence();
    lagging++;
    context.after(
        context.behaviour().listLag(),
        () -> {
          if (lastIndexed.merge(id, order, Math::max) == order) {
            change.run();
          }
          if (--lagging == 0) {
            lastIndexed.remove(id);
          }
        });
  }

  private void forgetNames(@Nullable Resource old) {
    if (old != null) {
      names(old.fields()).forEach(name -> idsByName.remove(name, old.id()));
    }
  }

  private static List<Ref> names(JsonNode fields) {
    List<Ref> names = new ArrayList<>(1);
    if (fields.has("externalId")) {
      names.add(Ref.byExternalId(fields.path("externalId").asText()));
    }
    if (fields.has("instanceId")) {
      names.add(Ref.byInstance(fields.path("instanceId")));
    }
    return names;
  }
}
