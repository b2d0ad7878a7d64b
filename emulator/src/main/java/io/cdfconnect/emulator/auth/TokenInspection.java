package io.cdfconnect.emulator.auth;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.emulator.api.Json;
import io.cdfconnect.emulator.api.Reply;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Answers {@code /api/v1/token/inspect}. */
public final class TokenInspection {
  static final List<String> CAPABILITIES = List.of("projectsAcl:LIST", "groupsAcl:LIST");

  private TokenInspection() {}

  /** Lists the login's projects, and those of the known capabilities that it has. */
  public static Reply inspect(Login login, List<String> known) {
    login.require(CAPABILITIES);
    ObjectNode reply = Json.newObject().put("subject", login.clientId());
    ArrayNode projects = reply.putArray("projects");
    login
        .projects()
        .forEach(p -> projects.addObject().put("projectUrlName", p).putArray("groups").add(1));

    Map<String, ArrayNode> actions = new TreeMap<>();
    Stream.concat(CAPABILITIES.stream(), known.stream())
        .filter(login::may)
        .map(capability -> capability.split(":", 2))
        .forEach(parts -> actions.computeIfAbsent(parts[0], acl -> Json.newArray()).add(parts[1]));
    ArrayNode capabilities = reply.putArray("capabilities");
    actions.forEach(
        (acl, allowed) -> {
          ObjectNode capability = capabilities.addObject();
          capability
              .putObject(acl)
              .<ObjectNode>set("actions", allowed)
              .putObject("scope")
              .putObject("all");
          capability.putObject("projectScope").set("projects", Json.tree(login.projects()));
        });
    return Reply.ok(reply);
  }
}
