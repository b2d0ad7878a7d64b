package io.cdfconnect.emulator;

import static io.cdfconnect.emulator.api.ApiException.badRequest;
import static io.cdfconnect.emulator.api.Rules.array;
import static io.cdfconnect.emulator.api.Rules.object;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.emulator.api.ApiException;
import io.cdfconnect.emulator.api.Json;
import io.cdfconnect.emulator.api.Reply;
import io.cdfconnect.emulator.api.Request;
import io.cdfconnect.emulator.api.Routes;
import io.cdfconnect.emulator.api.Rules;
import io.cdfconnect.emulator.auth.Login;
import io.cdfconnect.emulator.auth.Registration;
import io.cdfconnect.emulator.control.Writes;
import java.time.Duration;
import java.util.Locale;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The control interface over HTTP, below {@code /emulator}. */
final class ControlApi {
  private static final String PROJECT = "/emulator/projects/*";
  private static final String LOGIN = "/emulator/logins/*";

  private final Projects projects;
  private final Routes routes = new Routes();

  ControlApi(Projects projects) {
    this.projects = projects;
    routes.get("/emulator/health", request -> Reply.empty(200));
    routes.add(
        "PUT " + PROJECT,
        r -> Reply.ok(Json.tree(projects.getOrCreate(r.segment(2)).connectorConfig())));
    routes.get(PROJECT, this::describe);
    change("DELETE " + PROJECT, r -> projects.remove(r.segment(2)));
    change("POST " + PROJECT + "/settings", r -> JsonControls.applySettings(project(r), r.json()));
    change(
        "POST " + PROJECT + "/faults", r -> JsonControls.addFault(project(r).faults(), r.json()));
    change("DELETE " + PROJECT + "/faults", r -> project(r).faults().clear());
    routes.get(PROJECT + "/stats", this::stats);
    change("DELETE " + PROJECT + "/stats", r -> project(r).resetStats());
    routes.add(PROJECT + "/api/**", r -> project(r).handle(r.below(4, true)));
    routes.add("PUT " + LOGIN, this::addLogin);
    change("POST " + LOGIN + "/settings", r -> JsonControls.applySettings(login(r), r.json()));
    change("POST " + LOGIN + "/faults", r -> JsonControls.addFault(login(r).faults(), r.json()));
    change("DELETE " + LOGIN + "/faults", r -> login(r).faults().clear());
    change(
        "POST " + LOGIN + "/registration",
        r -> JsonControls.applySettings(registration(r), r.json()));
    routes.add("POST " + LOGIN + "/federated-token", this::federatedToken);
  }

  Reply handle(Request request) {
    if (!request.header("origin").isEmpty()) {
      // There is no login here, so a web page must not be able to reach it through a browser.
      throw new ApiException(403, "The control interface takes no calls from browsers");
    }
    try {
      return routes.find(request).handle(request);
    } catch (IllegalArgumentException e) {
      throw badRequest(String.valueOf(e.getMessage()));
    }
  }

  private void change(String route, Consumer<Request> action) {
    routes.add(
        route,
        request -> {
          action.accept(request);
          return Reply.empty(200);
        });
  }

  private Reply describe(Request request) {
    EmulatedProject project = project(request);
    ObjectNode reply = Json.newObject().put("now", project.clock().now());
    reply.set("holds", Json.tree(project.counts()));
    ObjectNode accepted = reply.putObject("accepted");
    for (Writes.Kind kind : Writes.Kind.values()) {
      accepted.put(kind.name().toLowerCase(Locale.ROOT), project.writes().count(kind));
    }
    return Reply.ok(reply);
  }

  private Reply stats(Request request) {
    EmulatedProject project = project(request);
    ObjectNode reply = Json.newObject();
    for (String endpoint : project.statistics().endpoints()) {
      reply.set(endpoint, ((ObjectNode) Json.tree(project.stats(endpoint))).without("recent"));
    }
    return Reply.ok(reply);
  }

  private Reply addLogin(Request request) {
    JsonNode body =
        request.json(
            object()
                .required("secret", Rules.ANY_TEXT)
                .required("projects", array(Rules.ANY_TEXT, 1, 100)));
    Login login =
        projects.addLogin(
            request.segment(2),
            body.path("secret").asText(),
            body.path("projects").valueStream().map(JsonNode::asText).toList());
    return Reply.ok(Json.newObject().put("fixedToken", login.fixedToken()));
  }

  private Reply federatedToken(Request request) {
    JsonNode body =
        request.json(object().required("lifetimeMs", Rules.integer(0, Integer.MAX_VALUE)));
    Duration lifetime = Duration.ofMillis(body.path("lifetimeMs").asLong());
    return Reply.ok(Json.newObject().put("token", registration(request).federatedToken(lifetime)));
  }

  private Registration registration(Request request) {
    return projects.issuer().registration(login(request).clientId());
  }

  private EmulatedProject project(Request request) {
    return found(projects.find(request.segment(2)), request);
  }

  private Login login(Request request) {
    return found(projects.issuer().find(request.segment(2)), request);
  }

  private static <T> T found(@Nullable T thing, Request request) {
    if (thing == null) {
      throw new ApiException(
          404,
          "'%s' is not among the %s; create it with PUT"
              .formatted(request.segment(2), request.segment(1)));
    }
    return thing;
  }
}
