package io.cdfconnect.emulator.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayOutputStream;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A reply, ready to send. */
public final class Reply {
  public static final String JSON = "application/json";
  public static final String PROTOBUF = "application/protobuf";

  private final int status;
  private final byte[] body;
  private final Map<String, String> headers = new LinkedHashMap<>();

  public Reply(int status, String contentType, byte[] body) {
    this.status = status;
    this.body = body;
    headers.put("content-type", contentType);
  }

  public static Reply json(int status, JsonNode body) {
    return new Reply(status, JSON, Json.bytes(body));
  }

  public static Reply ok(JsonNode body) {
    return json(200, body);
  }

  public static Reply streamed(Json.Streamed body) {
    return new Reply(200, JSON, Json.write(body));
  }

  public static Reply empty(int status) {
    return json(status, Json.newObject());
  }

  /** A page of items that are already encoded. */
  public static Reply page(int status, List<byte[]> encoded, @Nullable String nextCursor) {
    ByteArrayOutputStream out =
        new ByteArrayOutputStream(256 + encoded.stream().mapToInt(item -> item.length + 1).sum());
    out.writeBytes("{\"items\":[".getBytes(UTF_8));
    for (int i = 0; i < encoded.size(); i++) {
      if (i > 0) {
        out.write(',');
      }
      out.writeBytes(encoded.get(i));
    }
    String end = nextCursor == null ? "]}" : "],\"nextCursor\":\"" + nextCursor + "\"}";
    out.writeBytes(end.getBytes(UTF_8));
    return new Reply(status, JSON, out.toByteArray());
  }

  public Reply header(String name, String value) {
    headers.put(name.toLowerCase(Locale.ROOT), value);
    return this;
  }

  public int status() {
    return status;
  }

  public Map<String, String> headers() {
    return Collections.unmodifiableMap(headers);
  }

  public byte[] body() {
    return body;
  }

  public String text() {
    return new String(body, UTF_8);
  }

  public JsonNode tree() {
    return Json.parseWithDoubles(body);
  }
}
