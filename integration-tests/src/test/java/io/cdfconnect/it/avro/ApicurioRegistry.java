package io.cdfconnect.it.avro;

import static org.assertj.core.api.Assertions.assertThat;

import io.cdfconnect.sandbox.io.Disk;
import io.cdfconnect.sandbox.io.Json;
import io.cdfconnect.sandbox.io.Ports;
import io.cdfconnect.sandbox.process.JavaCommand;
import io.cdfconnect.sandbox.process.JavaProcess;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;

/** A real Apicurio Registry in a child JVM. It takes only valid, backward compatible schemas. */
final class ApicurioRegistry implements Registry {
  /** The system property that names the folder of the unpacked server. */
  static final String HOME = "cdf.apicurio.home";

  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final int port = Ports.free();
  private final JavaProcess server;

  ApicurioRegistry(Path folder) {
    List<Path> runner =
        Disk.list(Path.of(System.getProperty(HOME))).stream()
            .filter(file -> file.toString().endsWith("-runner.jar"))
            .toList();
    List<String> flags = new ArrayList<>(JavaCommand.QUICK_START);
    flags.addAll(
        List.of(
            "-Xmx512m", "-Dquarkus.http.host=" + Ports.LOOPBACK, "-Dquarkus.http.port=" + port));
    // Its in-memory database answers registrations that overlap with a 500, so it gets one thread.
    flags.add("-Dquarkus.thread-pool.max-threads=1");
    server =
        JavaProcess.start(
            new JavaCommand(runner, flags, Map.of(), "io.quarkus.runner.GeneratedMain", List.of()),
            folder);
    server.await("the registry to start", () -> server.log().text().contains("Listening on"));
    addRule("VALIDITY", "FULL");
    addRule("COMPATIBILITY", "BACKWARD");
  }

  @Override
  public String url() {
    return "http://" + Ports.LOOPBACK + ":" + port + API;
  }

  @Override
  public Schema schema(int id) {
    return new Schema.Parser().parse(get("/ids/contentIds/" + id + "/"));
  }

  @Override
  public List<Schema> versions(String subject) {
    return Json.parse(get(versionsOf(subject)))
        .path("versions")
        .valueStream()
        .map(version -> schema(version.path("contentId").asInt()))
        .toList();
  }

  /** Offers a new version of a subject, and returns the answer. */
  HttpResponse<String> offer(String subject, Schema schema) {
    return post(versionsOf(subject), schema.toString());
  }

  @Override
  public void close() {
    server.kill();
  }

  private void addRule(String type, String level) {
    HttpResponse<String> reply =
        post("/admin/rules", Json.text(Map.of("type", type, "config", level)));
    assertThat(reply.statusCode()).as(reply.body()).isEqualTo(204);
  }

  private String get(String path) {
    HttpResponse<String> reply = send(request(path));
    assertThat(reply.statusCode()).as(reply.body()).isEqualTo(200);
    return reply.body();
  }

  private HttpResponse<String> post(String path, String json) {
    return send(
        request(path)
            .header("Content-Type", "application/json")
            .POST(BodyPublishers.ofString(json)));
  }

  private HttpRequest.Builder request(String path) {
    return HttpRequest.newBuilder(URI.create(url() + path));
  }

  private HttpResponse<String> send(HttpRequest.Builder request) {
    return http.sendAsync(request.build(), BodyHandlers.ofString()).join();
  }

  private static String versionsOf(String subject) {
    return "/groups/default/artifacts/" + subject + "/versions";
  }
}
