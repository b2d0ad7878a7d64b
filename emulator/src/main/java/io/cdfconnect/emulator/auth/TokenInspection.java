package io.cdfconnect.emulator.auth;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.emulator.api.Access;
import io.cdfconnect.emulator.api.Json;
import io.cdfconnect.emulator.api.Reply;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Answers {@code /api/v1/token/inspect}. */
public final class TokenInspection {
  static final List<String> CAPABILITIES = List.of("projectsAcl:LIST", "groupsAcl:LIST");

  /** Actions share an entry of the reply when they have the same access list and scope. */
  private record Entry(String acl, @Nullable Set<String> scope) {}

  private TokenInspection() {}

  /** Lists the login's projects, and those of the known capabilities that it has. */
  public static Reply inspect(Login login, List<String> known) {
    login.require(CAPABILITIES);
    ObjectNode reply = Json.newObject().put("subject", login.clientId());
    ArrayNode projects = reply.putArray("projects");
    login
        .projects()
        .forEach(p -> projects.addObject().put("projectUrlName", p).putArray("groups").add(1));

    Access access = login.access();
    Map<Entry, ArrayNode> actions = new LinkedHashMap<>();
    for (String capability :
        Stream.concat(CAPABILITIES.stream(), known.stream())
            .filter(access.granted())
            .sorted()
            .toList()) {
      String[] parts = capability.split(":", 2);
      actions
          .computeIfAbsent(new Entry(parts[0], access.scope(capability)), entry -> Json.newArray())
          .add(parts[1]);
    }
    ArrayNode capabilities = reply.putArray("capabilities");
    actions.forEach(
        (entry, allowed) -> {
          ObjectNode capability = capabilities.addObject();
          capability
              .putObject(entry.acl())
              .<ObjectNode>set("actions", allowed)
              .set("scope", scope(entry));
          capability.putObject("projectScope").set("projects", Json.tree(login.projects()));
        });
    return Reply.ok(reply);
  }

  private static ObjectNode scope(Entry entry) {
    ObjectNode json = Json.newObject();
    Set<String> members = entry.scope();
    if (members == null) {
      json.putObject("all");
    } else if (entry.acl().startsWith("dataModel")) {
      json.putObject("spaceIdScope").set("spaceIds", Json.tree(members.stream().sorted().toList()));
    } else {
      json.putObject(entry.acl().equals("datasetsAcl") ? "idScope" : "datasetScope")
          .set("ids", Json.tree(members.stream().map(Long::valueOf).sorted().toList()));
    }
    return json;
  }
}
