package io.cdfconnect.emulator;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.emulator.api.Json;
import io.cdfconnect.emulator.api.Reply;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** An emulator with one project, and a client for it. JSON is written with single quotes. */
public final class Cdf implements AfterEachCallback {
  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  public final CdfEmulator emulator = CdfEmulator.start();
  public final EmulatedProject project = emulator.project("plant");

  public static JsonNode json(String text) {
    return Json.parseWithDoubles(quoted(text).getBytes(UTF_8));
  }

  public static String quoted(String text) {
    return text.replace('\'', '"');
  }

  /** An envelope of items made from a pattern with {@code %d}. */
  public static String numbered(int count, String pattern) {
    return IntStream.range(0, count)
        .mapToObj(i -> pattern.replace("%d", "" + i))
        .collect(Collectors.joining(",", "{'items':[", "]}"));
  }

  public JsonNode post(String path, String body) {
    return project.post(path, quoted(body));
  }

  /** Checks that a call is refused with this status, and returns the error. */
  public JsonNode refused(int status, String path, String body) {
    Reply reply = project.call("POST", path, quoted(body));
    assertThat(reply.status()).as(reply.text()).isEqualTo(status);
    return reply.tree().path("error");
  }

  public HttpRequest.Builder at(String path) {
    return HttpRequest.newBuilder(URI.create(emulator.baseUrl() + path))
        .timeout(Duration.ofSeconds(60));
  }

  public HttpRequest.Builder request(String path, String body) {
    return at("/api/v1/projects/plant" + path)
        .header("authorization", "Bearer " + project.login().fixedToken())
        .header("content-type", "application/json")
        .POST(HttpRequest.BodyPublishers.ofString(quoted(body)));
  }

  public Reply http(String path, String body) {
    return send(request(path, body));
  }

  public static Reply send(HttpRequest.Builder request) {
    return sendAsync(request).join();
  }

  public static CompletableFuture<Reply> sendAsync(HttpRequest.Builder request) {
    return HTTP.sendAsync(request.build(), HttpResponse.BodyHandlers.ofByteArray())
        .thenApply(
            response -> {
              Reply reply = new Reply(response.statusCode(), "", response.body());
              response.headers().map().forEach((name, values) -> reply.header(name, values.get(0)));
              return reply;
            });
  }

  /** Follows a list's cursors over HTTP, and returns its pages. */
  public List<JsonNode> pages(String path, String query) {
    List<JsonNode> pages = new ArrayList<>();
    ObjectNode body = (ObjectNode) json(query);
    while (true) {
      Reply reply = http(path, body.toString());
      assertThat(reply.status()).as(reply.text()).isEqualTo(200);
      pages.add(reply.tree().path("items"));
      if (!reply.tree().has("nextCursor")) {
        return pages;
      }
      body.set("cursor", reply.tree().get("nextCursor"));
    }
  }

  public List<String> listed(String path, String query) {
    return pages(path, query).stream().flatMap(page -> externalIds(page).stream()).toList();
  }

  public static List<String> externalIds(JsonNode list) {
    return list.valueStream().map(item -> item.path("externalId").asText()).toList();
  }

  @Override
  public void afterEach(ExtensionContext context) {
    emulator.close();
  }
}
