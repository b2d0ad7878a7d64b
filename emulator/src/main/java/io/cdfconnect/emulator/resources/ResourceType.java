package io.cdfconnect.emulator.resources;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.emulator.api.ApiException;
import io.cdfconnect.emulator.api.ObjectRule;
import io.cdfconnect.emulator.api.Routes;
import java.util.List;
import java.util.Set;

/** What sets one classic resource apart from the others when it is written. */
public interface ResourceType {
  void register(Routes routes);

  ResourceStore store();

  /** The fields that a client gives on create. */
  ObjectRule fields();

  /** The fields that an update may change. */
  default Set<String> updatable() {
    return Set.of();
  }

  /**
   * Checks a whole request's new or changed items against each other and against other resources,
   * and adds the fields that CDF sets. Nothing is stored if it throws.
   */
  void prepare(List<ObjectNode> items);

  /** The refusal of a request that names one resource twice. */
  default ApiException repeated() {
    return new ApiException(409, "Duplicate ids in request");
  }

  default boolean hasInstanceIds() {
    return false;
  }

  /** Notes an accepted item, and says whether to keep it. */
  default boolean accepted(ObjectNode item) {
    return true;
  }
}
