package io.cdfconnect.common.client;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.common.json.Json;
import io.cdfconnect.common.text.Text;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import okhttp3.HttpUrl;
import org.jspecify.annotations.Nullable;

/** One call to CDF, built fluently and then handed to {@link CdfClient}. */
public final class CdfRequest {
  static final String JSON = "application/json";
  private static final String PROTOBUF = "application/protobuf";

  private final String method;
  private final List<String> segments = new ArrayList<>();
  private final Map<String, String> query = new LinkedHashMap<>();
  private boolean inProject = true;
  private boolean exposesTimeouts;
  private byte @Nullable [] body;
  private String contentType = JSON;
  private String accept = JSON;
  private Budget budget = Budget.LOOKUPS;
  private List<Capability> capabilities = List.of();
  private Predicate<CdfError> exposed = error -> false;
  private Predicate<CdfError> retried = error -> false;

  private CdfRequest(String method, String path, String... names) {
    this.method = method;
    int next = 0;
    for (String segment : path.substring(1).split("/", -1)) {
      segments.add(segment.equals("{}") ? requireSegment(names[next++]) : segment);
    }
  }

  /**
   * Begins a GET.
   *
   * @param path below the project, such as {@code /streams/{}}
   * @param names users' text for each {@code {}}, sent as one path segment each
   */
  public static CdfRequest get(String path, String... names) {
    return new CdfRequest("GET", path, names);
  }

  /** As {@link #get}; give it a body with {@link #json} or {@link #protobuf}. */
  public static CdfRequest post(String path, String... names) {
    return new CdfRequest("POST", path, names);
  }

  /**
   * Checks that a name can be a path segment. URLs drop a lone "." or "..", encoded or not, so such
   * a name would address another resource.
   *
   * @throws IllegalArgumentException saying why it cannot
   */
  public static String requireSegment(String name) {
    if (name.isEmpty() || name.equals(".") || name.equals("..")) {
      throw new IllegalArgumentException(Text.quote(name) + " cannot be a name in a URL");
    }
    if (!StandardCharsets.UTF_8.newEncoder().canEncode(name)) {
      throw new IllegalArgumentException(Text.quote(name) + " is not valid Unicode");
    }
    return name;
  }

  public CdfRequest query(String name, Object value) {
    query.put(name, value.toString());
    return this;
  }

  public CdfRequest json(JsonNode json) {
    return json(Json.bytes(json));
  }

  public CdfRequest json(byte[] encoded) {
    body = encoded;
    return this;
  }

  public CdfRequest protobuf(byte[] encoded) {
    body = encoded;
    contentType = PROTOBUF;
    return this;
  }

  public CdfRequest acceptProtobuf() {
    accept = PROTOBUF;
    return this;
  }

  /** The budget that the call counts against; {@link Budget#LOOKUPS} unless given. */
  public CdfRequest within(Budget budget) {
    this.budget = budget;
    return this;
  }

  /** What a 403 tells the operator to grant. */
  public CdfRequest needing(Capability... capabilities) {
    this.capabilities = List.of(capabilities);
    return this;
  }

  /** Faults that the caller deals with: they come as a {@link RefusedException}, with no retry. */
  public CdfRequest exposing(Predicate<CdfError> faults) {
    exposed = faults;
    return this;
  }

  /** Reports a reply that outlasts the request timeout as a refusal with 408, without a retry. */
  public CdfRequest exposingTimeouts() {
    exposesTimeouts = true;
    return this;
  }

  /** Refusals that are transient on this endpoint, such as a 409 on instances. */
  public CdfRequest retrying(Predicate<CdfError> faults) {
    retried = faults;
    return this;
  }

  /** Puts the path below {@code /api/v1} instead of below the project. */
  public CdfRequest outsideProject() {
    inProject = false;
    return this;
  }

  HttpUrl url(HttpUrl base, String project) {
    HttpUrl.Builder url = base.newBuilder().addPathSegments("api/v1");
    if (inProject) {
      url.addPathSegment("projects").addEncodedPathSegment(encode(project));
    }
    segments.forEach(segment -> url.addEncodedPathSegment(encode(segment)));
    query.forEach(url::addQueryParameter);
    return url.build();
  }

  /** Stricter than a URL needs: servers and proxies give meanings to ";" and "+". */
  private static String encode(String segment) {
    return URLEncoder.encode(segment, StandardCharsets.UTF_8).replace("+", "%20");
  }

  String method() {
    return method;
  }

  byte @Nullable [] body() {
    return body;
  }

  String contentType() {
    return contentType;
  }

  String accept() {
    return accept;
  }

  Budget budget() {
    return budget;
  }

  List<Capability> capabilities() {
    return capabilities;
  }

  boolean exposes(CdfError error) {
    return exposed.test(error);
  }

  boolean exposesTimeouts() {
    return exposesTimeouts;
  }

  boolean retries(CdfError error) {
    return retried.test(error);
  }

  @Override
  public String toString() {
    return method + " /" + Text.shorten(String.join("/", segments), 200);
  }
}
