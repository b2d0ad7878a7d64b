package io.cdfconnect.emulator.api;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What a caller may do.
 *
 * @param granted which capabilities the caller has, each named as in {@code eventsAcl:READ}
 * @param scopes the spaces or data set ids that a capability is limited to, by its name in lower
 *     case; a capability without an entry covers everything
 */
public record Access(Predicate<String> granted, Map<String, Set<String>> scopes) {
  public static final Access ALL = new Access(capability -> true, Map.of());

  public static final String READ_MODELS = "dataModelsAcl:READ";
  public static final String WRITE_MODELS = "dataModelsAcl:WRITE";
  public static final String READ_INSTANCES = "dataModelInstancesAcl:READ";
  public static final String WRITE_INSTANCES = "dataModelInstancesAcl:WRITE";

  /** Like CDF, the refusal does not say which capability is missing. */
  public static void require(boolean allowed) {
    if (!allowed) {
      throw new ApiException(
          403, "Resource not found. This may also be due to insufficient access rights.");
    }
  }

  /** The capability or its counterpart for instances, for endpoints that take instance ids. */
  public static String orInstances(String capability) {
    return capability + "|" + forInstances(capability);
  }

  /** Whether the caller has the capability in any scope. A bar separates alternatives. */
  public boolean has(String capability) {
    return Arrays.stream(capability.split("\\|", -1))
        .anyMatch(one -> granted.test(one) || granted.test(implying(one)));
  }

  /** Whether the caller has the capability for this space or data set id. */
  public boolean covers(String capability, String member) {
    return inScope(capability, member) || inScope(implying(capability), member);
  }

  /**
   * Whether the caller has the capability for a classic resource. A series that belongs to a node
   * follows the node's space instead.
   */
  public boolean covers(String capability, JsonNode resource) {
    if (resource.has("instanceId")) {
      return covers(forInstances(capability), resource.path("instanceId").path("space").asText());
    }
    return covers(
        capability,
        resource.path(capability.startsWith("datasetsAcl") ? "id" : "dataSetId").asText());
  }

  /** Whether the capability covers every classic resource, so that none needs to be looked at. */
  public boolean coversAll(String capability) {
    return scopes.isEmpty() && has(capability) && has(forInstances(capability));
  }

  /** The spaces or data set ids that the capability is limited to, or null if there is no limit. */
  public @Nullable Set<String> scope(String capability) {
    return scopes.isEmpty() ? null : scopes.get(capability.toLowerCase(Locale.ROOT));
  }

  private boolean inScope(String capability, String member) {
    Set<String> scope = scope(capability);
    return granted.test(capability) && (scope == null || scope.contains(member));
  }

  private static String forInstances(String capability) {
    return capability.endsWith(":READ") ? READ_INSTANCES : WRITE_INSTANCES;
  }

  /** In data modeling, and only there, the right to write includes the right to read. */
  private static String implying(String capability) {
    return switch (capability) {
      case READ_MODELS -> WRITE_MODELS;
      case READ_INSTANCES -> WRITE_INSTANCES;
      default -> capability;
    };
  }
}
