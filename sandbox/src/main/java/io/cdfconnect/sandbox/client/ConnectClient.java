package io.cdfconnect.sandbox.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.sandbox.io.Json;
import io.cdfconnect.sandbox.io.SandboxException;
import io.cdfconnect.sandbox.io.Wait;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Connect's REST API on one worker. Calls that a rebalance turns away are repeated. */
public final class ConnectClient {
  private static final HttpClient HTTP =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .proxy(HttpClient.Builder.NO_PROXY)
          .build();

  private final URI url;

  /** A reply of any status. */
  public record Reply(int status, String body) {
    private boolean isWorthRepeating() {
      return (status == 409 && !body.contains("already exists"))
          || (status == 500
              && body.matches("(?si).*(rebalanc|forward|timed out|safely retried).*"));
    }
  }

  public ConnectClient(URI url) {
    this.url = url;
  }

  public URI url() {
    return url;
  }

  public boolean isReady() {
    try {
      return sendOnce("GET", "/connectors", null).status() == 200
          // Unlike the list, this is answered by the thread that first has to join the group.
          && sendOnce("GET", "/connectors/-/config", null).status() == 404;
    } catch (SandboxException notListening) {
      return false;
    }
  }

  /** The Kafka version that the worker runs. */
  public String version() {
    return call("GET", "/", null).path("version").asText();
  }

  public List<String> connectors() {
    return call("GET", "/connectors", null).valueStream().map(JsonNode::asText).toList();
  }

  /** Creates the connector, without waiting for its tasks. */
  public void create(ConnectorConfig connector) {
    call("POST", "/connectors", connector);
  }

  /** Creates the connectors, and waits until all their tasks run. */
  public void start(List<ConnectorConfig> connectors) {
    connectors.forEach(this::create);
    connectors.forEach(connector -> awaitRunning(connector.name()));
  }

  /** Replaces the configuration, or creates the connector. */
  public void update(ConnectorConfig connector) {
    call("PUT", path(connector.name(), "/config"), connector.config());
  }

  /** The messages of each key at fault: empty for a good configuration. */
  public Map<String, List<String>> validate(ConnectorConfig connector) {
    Map<String, List<String>> errors = new TreeMap<>();
    for (JsonNode key : validationReply(connector).path("configs")) {
      JsonNode value = key.path("value");
      if (!value.path("errors").isEmpty()) {
        errors.put(
            value.path("name").asText(),
            value.path("errors").valueStream().map(JsonNode::asText).toList());
      }
    }
    return errors;
  }

  /** The whole reply, with definitions and recommended values. */
  public JsonNode validationReply(ConnectorConfig connector) {
    return call(
        "PUT",
        "/connector-plugins/" + connector.get("connector.class") + "/config/validate",
        connector.with("name", connector.name()).config());
  }

  /** Empty until a worker has started the connector, and once it is deleted. */
  public Optional<ConnectorStatus> status(String name) {
    Reply reply = send("GET", path(name, "/status"), null);
    return reply.status() == 404
        ? Optional.empty()
        : Optional.of(ConnectorStatus.of(accepted("The status of " + name, reply)));
  }

  /** Waits until the connector and all its tasks run. Fails at once if one has failed. */
  public ConnectorStatus awaitRunning(String name) {
    ConnectorStatus status =
        awaitStatus(name, "run", now -> now.isAll("RUNNING") || now.failure().isPresent());
    if (status.failure().isPresent()) {
      throw new SandboxException(name + " has failed: " + status.failure().get());
    }
    return status;
  }

  /** Waits until the connector or one of its tasks has failed, and returns the stack trace. */
  public String awaitFailure(String name) {
    return awaitStatus(name, "fail", status -> status.failure().isPresent())
        .failure()
        .orElseThrow();
  }

  /** Stops the connector and waits until its tasks are gone, so that offsets can be changed. */
  public void stop(String name) {
    call("PUT", path(name, "/stop"), null);
    awaitStatus(
        name,
        "stop",
        status -> status.connector().state().equals("STOPPED") && status.tasks().isEmpty());
  }

  /** Resumes a stopped connector, without waiting for its tasks. */
  public void resume(String name) {
    call("PUT", path(name, "/resume"), null);
  }

  /**
   * Restarts the connector and then each of its tasks. Asking for all at once, with {@code
   * includeTasks}, writes to the config topic, and an exactly-once leader whose producer has been
   * fenced does not recover from that write until another worker becomes the leader.
   */
  public void restart(String name) {
    call("POST", path(name, "/restart"), null);
    for (JsonNode task : call("GET", path(name, "/tasks"), null)) {
      call("POST", path(name, "/tasks/" + task.at("/id/task").asInt() + "/restart"), null);
    }
  }

  public void delete(String name) {
    call("DELETE", path(name, ""), null);
  }

  /** The stored offsets: an array of {@code {"partition": ..., "offset": ...}}. */
  public JsonNode offsets(String name) {
    return call("GET", path(name, "/offsets"), null).path("offsets");
  }

  /** Changes a stopped connector's offsets, given in the form that {@link #offsets} returns. */
  public void alterOffsets(String name, Object offsets) {
    call("PATCH", path(name, "/offsets"), Map.of("offsets", offsets));
  }

  public void resetOffsets(String name) {
    call("DELETE", path(name, "/offsets"), null);
  }

  /** Any call that must succeed. The exception for one that does not holds Connect's reply. */
  public JsonNode call(String method, String path, @Nullable Object body) {
    return accepted(method + " " + path, send(method, path, body));
  }

  /** Any call, whether or not it succeeds. */
  public Reply send(String method, String path, @Nullable Object body) {
    return Wait.poll(
        Wait.PATIENCE, () -> sendOnce(method, path, body), reply -> !reply.isWorthRepeating());
  }

  private ConnectorStatus awaitStatus(String name, String verb, Predicate<ConnectorStatus> wanted) {
    Optional<ConnectorStatus> last =
        Wait.poll(Wait.PATIENCE, () -> status(name), status -> status.filter(wanted).isPresent());
    return last.filter(wanted)
        .orElseThrow(
            () ->
                new SandboxException("Gave up waiting for " + name + " to " + verb + ": " + last));
  }

  private Reply sendOnce(String method, String path, @Nullable Object body) {
    HttpRequest request =
        HttpRequest.newBuilder(url.resolve(path))
            .timeout(Wait.PATIENCE)
            .header("Content-Type", "application/json")
            .method(
                method,
                body == null
                    ? HttpRequest.BodyPublishers.noBody()
                    : HttpRequest.BodyPublishers.ofString(Json.text(body)))
            .build();
    try {
      HttpResponse<String> response = HTTP.send(request, HttpResponse.BodyHandlers.ofString());
      return new Reply(response.statusCode(), response.body());
    } catch (IOException e) {
      throw new SandboxException(method + " " + request.uri() + " got no reply", e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new SandboxException(method + " " + request.uri() + " was interrupted", e);
    }
  }

  private static JsonNode accepted(String what, Reply reply) {
    if (reply.status() >= 300) {
      throw new SandboxException(
          what + " was refused with " + reply.status() + ": " + reply.body());
    }
    return Json.parse(reply.body());
  }

  private static String path(String name, String rest) {
    return "/connectors/" + URLEncoder.encode(name, UTF_8).replace("+", "%20") + rest;
  }
}
