package io.cdfconnect.cli.probe;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.common.client.CdfClient;
import io.cdfconnect.common.client.CdfError;
import io.cdfconnect.common.client.CdfException;
import io.cdfconnect.common.client.CdfRequest;
import io.cdfconnect.common.client.RefusedException;
import io.cdfconnect.common.json.Json;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.apache.kafka.common.config.AbstractConfig;

/**
 * One probe's way to CDF. It gives the probe a name that nothing else has, and deletes what the
 * probe has created. Request bodies are JSON in which strings may stand in single quotes.
 */
final class Workspace {
  private static final Duration POLL = Duration.ofMillis(200);

  private record Deletion(String what, String path, String body) {}

  final CdfClient client;
  final AbstractConfig config;

  /** The name, or the beginning of the name, of everything that the probe creates. */
  final String name;

  private final Duration patience;
  private final BooleanSupplier stopped;
  private final Deque<Deletion> deletions = new ArrayDeque<>();

  Workspace(
      CdfClient client,
      AbstractConfig config,
      String name,
      Duration patience,
      BooleanSupplier stopped) {
    this.client = client;
    this.config = config;
    this.name = name;
    this.patience = patience;
    this.stopped = stopped;
  }

  static ObjectNode json(String text) {
    try {
      return (ObjectNode)
          Json.MAPPER.reader().with(JsonReadFeature.ALLOW_SINGLE_QUOTES).readTree(text);
    } catch (JsonProcessingException e) {
      throw new IllegalArgumentException(e);
    }
  }

  /** A request body with these comma-separated items. */
  static String items(String items) {
    return "{'items':[" + items + "]}";
  }

  /** The same for a lookup or a delete that passes over what does not exist. */
  static String anyOf(String items) {
    return "{'ignoreUnknownIds':true,'items':[" + items + "]}";
  }

  /** Makes a call, and returns the items of its reply if it has any. */
  JsonNode post(String path, String body) {
    requireRunning();
    return send(CdfRequest.post(path).json(json(body)));
  }

  /**
   * Does work that creates something. The delete is noted first, since a write whose reply is lost
   * may have landed.
   *
   * @param path the endpoint that creates it, which has {@code /delete} below it
   */
  <T> T creating(String what, String path, String deleteBody, Supplier<T> work) {
    requireRunning();
    Deletion deletion = new Deletion(what, path + "/delete", deleteBody);
    deletions.push(deletion);
    try {
      return work.get();
    } catch (Forbidden e) {
      deletions.remove(deletion);
      throw new Probe.NotTestable("The login may not create " + what + ". " + e.getMessage());
    }
  }

  JsonNode create(String what, String path, String body, String deleteBody) {
    return creating(what, path, deleteBody, () -> post(path, body));
  }

  /** CDF's refusal of a call for its content, or nothing if CDF takes it. */
  Optional<CdfError> refusalOf(String path, String body) {
    return refusalOf(CdfRequest.post(path).json(json(body)));
  }

  Optional<CdfError> refusalOf(CdfRequest request) {
    requireRunning();
    try {
      send(request);
      return Optional.empty();
    } catch (RefusedException e) {
      return Optional.of(e.error());
    }
  }

  private JsonNode send(CdfRequest request) {
    try {
      return client.call(
          request.exposing(error -> Set.of(400, 403, 404, 409, 413, 422).contains(error.status())),
          reply -> reply.body().length == 0 ? Json.array() : reply.json().path("items"));
    } catch (RefusedException e) {
      throw e.error().status() == 403 ? new Forbidden(String.valueOf(e.getMessage())) : e;
    }
  }

  /** Returns whether the condition came true in the time that CDF is given. */
  boolean await(BooleanSupplier condition) {
    long start = System.nanoTime();
    while (true) {
      requireRunning();
      if (condition.getAsBoolean()) {
        return true;
      }
      if (System.nanoTime() - start > patience.toNanos()) {
        return false;
      }
      LockSupport.parkNanos(POLL.toNanos());
    }
  }

  /** Waits for something that the probe needs before it can begin. */
  void require(String what, BooleanSupplier condition) {
    if (!await(condition)) {
      throw new Probe.NotTestable(
          "CDF did not show %s %s. --wait gives it longer.".formatted(what, inTime()));
    }
  }

  String inTime() {
    return "within " + patience.toSeconds() + " s";
  }

  void requireRunning() {
    if (stopped.getAsBoolean()) {
      throw new Probe.NotTestable("The run was stopped.");
    }
  }

  /** Deletes what was created, the newest first, and returns a sentence for each failure. */
  List<String> cleanUp() {
    List<String> left = new ArrayList<>();
    for (Deletion deletion : deletions) {
      try {
        send(CdfRequest.post(deletion.path()).json(json(deletion.body())));
      } catch (CdfException | Forbidden e) {
        left.add(
            "Could not delete %s named %s. %s".formatted(deletion.what(), name, e.getMessage()));
      }
    }
    return left;
  }

  /** The login lacks a capability for a call. */
  static final class Forbidden extends Probe.NotTestable {
    private static final long serialVersionUID = 1L;

    private Forbidden(String message) {
      super(message);
    }
  }
}
