package io.cdfconnect.it.contract;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SchemaRegistryConfig;
import com.networknt.schema.SpecificationVersion;
import io.cdfconnect.emulator.api.Json;
import io.cdfconnect.emulator.api.Reply;
import io.cdfconnect.emulator.api.Request;
import io.cdfconnect.it.harness.Journal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Checks exchanges against Cognite's OpenAPI document. */
final class OpenApi {
  private static final String GENERAL_ERROR = "/components/responses/ErrorResponse";

  private final JsonNode document;
  private final SchemaRepairs repairs;
  private final Map<JsonNode, Schema> compiled = new HashMap<>();
  private final SchemaRegistry registry =
      SchemaRegistry.withDefaultDialect(
          SpecificationVersion.DRAFT_2020_12,
          builder ->
              builder.schemaRegistryConfig(
                  SchemaRegistryConfig.builder().preloadSchema(false).build()));

  private OpenApi(JsonNode document) {
    this.document = document;
    this.repairs = new SchemaRepairs(document);
  }

  static OpenApi load() throws IOException {
    return new OpenApi(
        Json.parse(Files.readAllBytes(Path.of(System.getProperty(Journal.OPENAPI)))));
  }

  /** What is wrong with an exchange; nothing if it keeps the contract. */
  List<String> violations(Journal.Entry exchange) {
    String[] endpoint = exchange.endpoint().split(" ", 2);
    List<String> found = new ArrayList<>();
    document
        .path("paths")
        .propertyStream()
        .filter(path -> path.getKey().replaceAll("\\{\\w+}", "*").equals(endpoint[1]))
        .filter(path -> path.getValue().has(endpoint[0].toLowerCase(Locale.ROOT)))
        .findAny()
        .ifPresentOrElse(
            path -> {
              JsonNode operation = path.getValue().path(endpoint[0].toLowerCase(Locale.ROOT));
              checkParameters(path.getKey(), operation, exchange.request(), found);
              if (!refusedForFilter(exchange)) {
                checkRequest(operation, exchange.request(), found);
              }
              if (exchange.reply() != null) {
                checkReply(operation, exchange.reply(), found);
              }
            },
            () -> found.add("is not in the document"));
    return found.stream().map(problem -> exchange.endpoint() + ": " + problem).toList();
  }

  /** A filter is the user's own text, and some tests give a wrong one for CDF to refuse. */
  private static boolean refusedForFilter(Journal.Entry exchange) {
    return exchange.reply() != null
        && exchange.reply().status() == 400
        && new String(exchange.request().body(), UTF_8)
            .toLowerCase(Locale.ROOT)
            .contains("filter\":");
  }

  private void checkParameters(
      String template, JsonNode operation, Request request, List<String> found) {
    Map<String, String> sent = new HashMap<>(request.query());
    String[] segments = template.substring(1).split("/", -1);
    for (int i = 0; i < segments.length; i++) {
      if (segments[i].startsWith("{")) {
        sent.put(segments[i].substring(1, segments[i].length() - 1), request.segment(i));
      }
    }
    for (JsonNode each : operation.path("parameters")) {
      JsonNode parameter = resolve(each);
      String name = parameter.path("name").asText();
      String value = sent.remove(name);
      if (value != null) {
        boolean text = resolve(parameter.path("schema")).path("type").asText().equals("string");
        check(
            "parameter " + name,
            parameter.path("schema"),
            text ? TextNode.valueOf(value) : Json.parse(value.getBytes(UTF_8)),
            found);
      } else if (parameter.path("required").asBoolean()) {
        found.add("parameter " + name + " is required");
      }
    }
    sent.keySet().forEach(name -> found.add("parameter " + name + " is unknown"));
  }

  private void checkRequest(JsonNode operation, Request request, List<String> found) {
    if (operation.has("requestBody") || request.body().length > 0) {
      checkBody(
          "request",
          operation.path("requestBody"),
          request.header("content-type"),
          request.body(),
          found);
    }
  }

  private void checkReply(JsonNode operation, Reply reply, List<String> found) {
    JsonNode response = operation.path("responses").path(Integer.toString(reply.status()));
    if (reply.status() >= 400) {
      // An endpoint lists few of its errors, and describes only the fullest body of a status.
      boolean detailed = reply.tree().path("error").size() > 2;
      boolean described =
          resolve(resolve(response).at("/content/application~1json/schema"))
              .path("properties")
              .has("error");
      response = detailed && described ? response : document.at(GENERAL_ERROR);
    }
    checkBody(
        "reply " + reply.status(),
        response,
        reply.headers().get("content-type"),
        reply.body(),
        found);
  }

  private void checkBody(
      String side, JsonNode declared, String contentType, byte[] body, List<String> found) {
    String mediaType = contentType.split(";", 2)[0];
    JsonNode content = resolve(declared).path("content").path(mediaType);
    if (content.isMissingNode()) {
      found.add(side + " as " + mediaType + " is not in the document");
    } else if (mediaType.equals(Reply.JSON)) {
      check(side, content.path("schema"), Json.parse(body), found);
    }
  }

  private void check(String side, JsonNode schema, JsonNode value, List<String> found) {
    List<String> errors =
        compiled
            .computeIfAbsent(schema, unused -> registry.getSchema(repairs.standalone(schema)))
            .validate(value)
            .stream()
            // The deepest error is most often the cause of the others.
            .sorted(Comparator.comparingInt(error -> -error.getInstanceLocation().getNameCount()))
            .map(Object::toString)
            .distinct()
            .limit(4)
            .toList();
    if (!errors.isEmpty()) {
      String text = value.toString();
      found.add(side + " " + errors + " in " + text.substring(0, Math.min(600, text.length())));
    }
  }

  private JsonNode resolve(JsonNode node) {
    return node.has("$ref") ? resolve(document.at(node.path("$ref").asText().substring(1))) : node;
  }
}
