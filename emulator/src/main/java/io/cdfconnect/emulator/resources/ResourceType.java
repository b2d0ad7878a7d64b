package io.cdfconnect.emulator.resources;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.emulator.api.ApiException;
import io.cdfconnect.emulator.api.ObjectRule;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** What sets one classic resource apart from the others when it is written. */
public final class ResourceType {
  final ResourceStore store;
  final ObjectRule fields;
  final Consumer<List<ObjectNode>> prepare;
  final Set<String> updatable;
  Supplier<ApiException> repeated = () -> new ApiException(409, "Duplicate ids in request");
  Predicate<ObjectNode> accepted = item -> true;
  boolean instanceIds;

  /**
   * Describes a resource.
   *
   * @param fields those that a client gives on create
   * @param prepare checks a request's new or changed items against each other and against other
   *     resources, and adds the fields that CDF sets; nothing is stored if it throws
   */
  public ResourceType(ResourceStore store, ObjectRule fields, Consumer<List<ObjectNode>> prepare) {
    this.store = store;
    this.fields = fields;
    this.prepare = prepare;
    this.updatable = new HashSet<>(fields.names());
  }

  /** Names the fields that an update cannot change. */
  public ResourceType fixed(String... names) {
    updatable.removeAll(Set.of(names));
    return this;
  }

  /** Sets the refusal of a request that names one resource twice. */
  public ResourceType refusingRepeats(int status, String message) {
    repeated = () -> new ApiException(status, message);
    return this;
  }

  public ResourceType withInstanceIds() {
    instanceIds = true;
    return this;
  }

  /** Sets what hears of each accepted item, and says whether to keep it. */
  public ResourceType keeping(Predicate<ObjectNode> accepted) {
    this.accepted = accepted;
    return this;
  }
}
