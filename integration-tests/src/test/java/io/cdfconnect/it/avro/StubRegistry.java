package io.cdfconnect.it.avro;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.cdfconnect.sandbox.io.Json;
import io.cdfconnect.sandbox.io.Ports;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.avro.Schema;

/** As much of Apicurio's registry API as its converter calls. */
final class StubRegistry implements Registry {
  private static final Pattern BY_ID =
      Pattern.compile(API + "/ids/contentIds/(\\d+)/?(references)?");

  private final HttpServer server;
  private final List<Schema> schemas = new ArrayList<>();
  private final Map<String, List<Schema>> subjects = new HashMap<>();

  StubRegistry() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(API, this::handle);
    server.start();
  }

  @Override
  public String url() {
    return "http://" + Ports.LOOPBACK + ":" + server.getAddress().getPort() + API;
  }

  @Override
  public synchronized Schema schema(int id) {
    return schemas.get(id - 1);
  }

  @Override
  public synchronized List<Schema> versions(String subject) {
    return List.copyOf(subjects.getOrDefault(subject, List.of()));
  }

  private synchronized void handle(HttpExchange call) throws IOException {
    String path = call.getRequestURI().getPath();
    Matcher byId = BY_ID.matcher(path);
    if (byId.matches()) {
      reply(
          call,
          200,
          byId.group(2) == null ? schema(Integer.parseInt(byId.group(1))).toString() : "[]");
    } else if (path.equals(API + "/groups/default/artifacts")) {
      String subject = call.getRequestHeaders().getFirst("X-Registry-ArtifactId");
      reply(call, 200, register(subject, new String(call.getRequestBody().readAllBytes(), UTF_8)));
    } else {
      reply(call, 404, Json.text(Map.of("error_code", 404, "message", "Not stubbed: " + path)));
    }
  }

  private String register(String subject, String text) {
    // Avro's parser refuses illegal names and defaults, as a real registry would.
    Schema schema = new Schema.Parser().setValidateDefaults(true).parse(text);
    List<Schema> versions = subjects.computeIfAbsent(subject, name -> new ArrayList<>());
    int id = numberIn(schemas, schema);
    String version = Integer.toString(numberIn(versions, schema));
    return Json.text(
        Map.of("id", subject, "type", "AVRO", "version", version, "globalId", id, "contentId", id));
  }

  private static int numberIn(List<Schema> known, Schema schema) {
    if (!known.contains(schema)) {
      known.add(schema);
    }
    return known.indexOf(schema) + 1;
  }

  private static void reply(HttpExchange call, int status, String body) throws IOException {
    byte[] bytes = body.getBytes(UTF_8);
    call.getResponseHeaders().set("Content-Type", "application/json");
    call.sendResponseHeaders(status, bytes.length);
    call.getResponseBody().write(bytes);
    call.close();
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
