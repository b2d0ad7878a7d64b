package io.cdfconnect.common.api.project;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.common.client.Capability;
import io.cdfconnect.common.client.CdfClient;
import io.cdfconnect.common.client.CdfRequest;
import io.cdfconnect.common.client.RefusedException;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** What the login may do. */
public record AccessApi(CdfClient client) {

  /** The projects that CDF shows for the login, and its rights in this one. Both may be empty. */
  public record Access(List<String> projects, Set<String> grants) {
    /** True only when CDF shows the login's rights and this one is not among them. */
    public boolean lacks(Capability capability) {
      return !grants.isEmpty()
          && capability.acls().stream()
              .noneMatch(acl -> grants.contains(grant(acl, capability.action())));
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
      return new Access(List.of(), Set.of());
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
    Set<String> grants = new HashSet<>();
    for (JsonNode capability : json.required("capabilities")) {
      JsonNode scope = capability.path("projectScope").path("projects");
      if (scope.isMissingNode()
          || scope.valueStream().anyMatch(p -> p.asText().equals(client.project()))) {
        capability.forEachEntry(
            (acl, rights) ->
                rights.path("actions").forEach(action -> grants.add(grant(acl, action.asText()))));
      }
    }
    return new Access(json.required("projects").findValuesAsText("projectUrlName"), grants);
  }

  /** CDF's documents spell one access list in several letter cases. */
  private static String grant(String acl, String action) {
    return (acl + ":" + action).toLowerCase(Locale.ROOT);
  }
}
