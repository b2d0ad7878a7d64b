package io.cdfconnect.common.api.project;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.common.client.Capability;
import io.cdfconnect.common.client.CdfClient;
import io.cdfconnect.common.client.CdfRequest;
import io.cdfconnect.common.client.RefusedException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** What the login may do. */
public record AccessApi(CdfClient client) {

  private static final String EVERY_SPACE = "*";

  /**
   * The projects that CDF shows for the login, and its rights in this one. Both may be empty.
   *
   * @param grants the spaces that each right covers, where a star stands for all of them
   */
  public record Access(List<String> projects, Map<String, Set<String>> grants) {
    /** True only when CDF shows the login's rights and this one is not among them. */
    public boolean lacks(Capability capability) {
      return !grants.isEmpty()
          && capability.acls().stream()
              .noneMatch(acl -> grants.containsKey(grant(acl, capability.action())));
    }

    /** True only when CDF shows that the login has this right in this space. */
    public boolean covers(Capability capability, String space) {
      return capability.acls().stream()
          .map(acl -> grants.getOrDefault(grant(acl, capability.action()), Set.of()))
          .anyMatch(spaces -> spaces.contains(space) || spaces.contains(EVERY_SPACE));
    }
  }

  /** Shows nothing for a login without {@code projectsAcl:LIST} and {@code groupsAcl:LIST}. */
  public Access inspect() {
    CdfRequest request =
        CdfRequest.get("/token/inspect")
            .outsideProject()
            .exposing(error -> error.status() == 401 || error.status() == 403);
    try {
      return client.call(request, reply -> read(reply.json()));
    } catch (RefusedException e) {
      return new Access(List.of(), Map.of());
    }
  }

  /**
   * Makes a harmless read in the project, which fails if CDF does not know the login there.
   *
   * @return false on a 403, which leaves open whether the login has other rights
   */
  public boolean probeProject() {
    try {
      client.items(
          CdfRequest.get("/timeseries").query("limit", 1).exposing(e -> e.status() == 403));
      return true;
    } catch (RefusedException e) {
      if (e.error().status() != 403) {
        throw e;
      }
      return false;
    }
  }

  private Access read(JsonNode json) {
    Map<String, Set<String>> grants = new HashMap<>();
    for (JsonNode capability : json.required("capabilities")) {
      JsonNode scope = capability.path("projectScope").path("projects");
      if (scope.isMissingNode()
          || scope.valueStream().anyMatch(p -> p.asText().equals(client.project()))) {
        capability.forEachEntry((acl, rights) -> add(grants, acl, rights));
      }
    }
    return new Access(json.required("projects").findValuesAsText("projectUrlName"), grants);
  }

  private static void add(Map<String, Set<String>> grants, String acl, JsonNode rights) {
    JsonNode limit = rights.path("scope").path("spaceIdScope").path("spaceIds");
    List<String> spaces =
        limit.isArray() ? limit.valueStream().map(JsonNode::asText).toList() : List.of(EVERY_SPACE);
    for (JsonNode action : rights.path("actions")) {
      String grant = grant(acl, action.asText());
      grants.computeIfAbsent(grant, unused -> new HashSet<>()).addAll(spaces);
      // In data modeling, the right to write includes the right to read.
      if (grant.startsWith("datamodel") && grant.endsWith(":write")) {
        grants.computeIfAbsent(grant(acl, "READ"), unused -> new HashSet<>()).addAll(spaces);
      }
    }
  }

  /** CDF's documents spell one access list in several letter cases. */
  private static String grant(String acl, String action) {
    return (acl + ":" + action).toLowerCase(Locale.ROOT);
  }
}
