package io.cdfconnect.it.harness;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.emulator.Observer;
import io.cdfconnect.emulator.api.ApiException;
import io.cdfconnect.emulator.api.Json;
import io.cdfconnect.emulator.api.Reply;
import io.cdfconnect.emulator.api.Request;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** What the connectors have said to the emulator during a run: one exchange of each shape. */
public final class Journal implements Observer {
  /** The system property with the path of Cognite's OpenAPI document. */
  public static final String OPENAPI = "cdf.openapi";

  private static final int MAX_SHAPES = 150;
  private static final int LARGE_BYTES = 32_000;

  /** A request, and its reply unless a fault took its place. */
  public record Entry(String endpoint, Request request, Reply reply) {}

  private final Map<String, Map<Set<String>, Entry>> byOutcome = new TreeMap<>();

  @Override
  public void called(String endpoint, Request request, Reply reply) {
    if (!request.header("user-agent").startsWith("kafka-connect-cdf/")) {
      return;
    }
    // Parsing every large exchange would slow the run, so the first stands for them all.
    boolean large = request.body().length + (reply == null ? 0 : reply.body().length) > LARGE_BYTES;
    Set<String> shape = large ? Set.of("large") : shape(request, reply);
    synchronized (this) {
      Map<Set<String>, Entry> shapes =
          byOutcome.computeIfAbsent(
              endpoint + " " + (reply == null ? 0 : reply.status()),
              unused -> new LinkedHashMap<>());
      if (shapes.size() < MAX_SHAPES) {
        shapes.putIfAbsent(shape, new Entry(endpoint, request, reply));
      }
    }
  }

  public synchronized List<Entry> entries() {
    return byOutcome.values().stream().flatMap(shapes -> shapes.values().stream()).toList();
  }

  /** The query's parameters, and the path and type of every value in the two bodies. */
  private static Set<String> shape(Request request, Reply reply) {
    Set<String> shape = new HashSet<>(request.query().keySet());
    describe("request", request.header("content-type"), request.body(), shape);
    if (reply != null) {
      describe("reply", reply.headers().get("content-type"), reply.body(), shape);
    }
    return shape;
  }

  private static void describe(String side, String contentType, byte[] body, Set<String> shape) {
    shape.add(side + " " + contentType);
    if (contentType.startsWith(Reply.JSON)) {
      try {
        describe(side, Json.parseWithDoubles(body), shape);
      } catch (ApiException unreadable) {
        shape.add(side + " unreadable");
      }
    }
  }

  private static void describe(String path, JsonNode value, Set<String> shape) {
    shape.add(
        path
            + " "
            + value.getNodeType()
            + (value.isContainerNode() && value.isEmpty() ? " empty" : ""));
    if (value.isArray()) {
      value.forEach(element -> describe(path + "[]", element, shape));
    } else {
      value.forEachEntry((name, field) -> describe(path + "." + name, field, shape));
    }
  }
}
