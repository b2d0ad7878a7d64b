package io.cdfconnect.emulator.api;

import static io.cdfconnect.emulator.api.ApiException.badRequest;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.net.URLDecoder;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A call, with its body already decompressed. */
public final class Request {
  private final String method;
  private final String target;
  private final String path;
  private final Map<String, String> query;
  private final Map<String, String> headers;
  private final byte[] body;
  private final boolean direct;
  private final long arrived = System.nanoTime();
  private String clientId = "";
  private @Nullable JsonNode json;
  private int itemCount = -1;
  private Access access = Access.ALL;

  /**
   * Describes a call.
   *
   * @param target path and query, still percent-encoded
   * @param headers by lower-case name
   * @param direct whether it comes through the control interface rather than from a client
   */
  public Request(
      String method, String target, Map<String, String> headers, byte[] body, boolean direct) {
    int mark = target.indexOf('?');
    this.method = method;
    this.target = target;
    this.path = mark < 0 ? target : target.substring(0, mark);
    this.query = mark < 0 ? Map.of() : form(target.substring(mark + 1));
    this.headers = headers;
    this.body = body;
    this.direct = direct;
  }

  /** Decodes a query string or a form body. */
  public static Map<String, String> form(String encoded) {
    Map<String, String> fields = new LinkedHashMap<>();
    for (String pair : encoded.split("&", -1)) {
      if (!pair.isEmpty()) {
        String[] parts = pair.split("=", 2);
        fields.put(decode(parts[0]), parts.length == 2 ? decode(parts[1]) : "");
      }
    }
    return fields;
  }

  /** Decodes one value of a form. */
  public static String decode(String encoded) {
    try {
      return URLDecoder.decode(encoded, UTF_8);
    } catch (IllegalArgumentException e) {
      throw badRequest("Invalid percent-encoding");
    }
  }

  /** The same call without the first segments of its path. */
  public Request below(int segments, boolean direct) {
    String[] parts = path.split("/", segments + 2);
    String rest = parts.length == segments + 2 ? parts[segments + 1] : "";
    return new Request(method, "/" + rest + target.substring(path.length()), headers, body, direct);
  }

  public String method() {
    return method;
  }

  public String path() {
    return path;
  }

  /** A decoded segment of the path, counted from 0. */
  public String segment(int index) {
    return decode(path.split("/", -1)[index + 1].replace("+", "%2B"));
  }

  /** A header by its lower-case name; empty when absent. */
  public String header(String name) {
    return headers.getOrDefault(name, "");
  }

  public Map<String, String> query() {
    return query;
  }

  /** Every value of a query parameter that may be repeated. */
  public List<String> queryValues(String name) {
    return Stream.of(target.substring(target.indexOf('?') + 1).split("&", -1))
        .flatMap(pair -> Stream.ofNullable(form(pair).get(name)))
        .toList();
  }

  /** The query as an object that meets the rule; text is typed where the rule asks for that. */
  public JsonNode query(ObjectRule rule) {
    ObjectNode typed = Json.newObject();
    query.forEach((name, value) -> typed.set(name, rule.readParameter(name, value)));
    return rule.checked(typed);
  }

  public byte[] body() {
    return body;
  }

  public boolean direct() {
    return direct;
  }

  /** What the caller may do. A direct call may do everything. */
  public Access access() {
    return access;
  }

  /** When the call had been read, by {@link System#nanoTime}. */
  public long arrived() {
    return arrived;
  }

  /** The caller's login, which is empty for a direct call. */
  public String clientId() {
    return clientId;
  }

  public void authorize(String caller, Access granted) {
    clientId = caller;
    access = granted;
  }

  /** The body, once it is known to be declared as JSON. */
  public byte[] jsonBytes() {
    if (!header("content-type").startsWith(Reply.JSON)) {
      throw new ApiException(415, "Unsupported media type: " + header("content-type"));
    }
    return body;
  }

  public JsonNode json() {
    if (json == null) {
      json = Json.parse(jsonBytes());
    }
    return json;
  }

  /** The body, once it is known to meet the rule. */
  public JsonNode json(Rule rule) {
    return rule.checked(json());
  }

  /** States how many items the call wrote or read, where its {@code items} do not say. */
  public void countItems(int count) {
    itemCount = count;
  }

  public int itemCount() {
    if (itemCount >= 0) {
      return itemCount;
    }
    return json == null ? 0 : json.path("items").size();
  }
}
