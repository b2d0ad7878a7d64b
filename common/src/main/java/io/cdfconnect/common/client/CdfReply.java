package io.cdfconnect.common.client;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.common.json.Json;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import okhttp3.Headers;
import org.jspecify.annotations.Nullable;

/** A reply, read whole. */
public final class CdfReply {
  private final int status;
  private final Headers headers;
  private final byte[] body;
  private final long time;

  CdfReply(int status, Headers headers, byte[] body) {
    this.status = status;
    this.headers = headers;
    this.body = body;
    Instant date = headers.getInstant("Date");
    this.time = date == null ? System.currentTimeMillis() : date.toEpochMilli();
  }

  /** Turns a successful reply into a value. */
  @FunctionalInterface
  public interface Reader<T> {
    /**
     * An {@link IOException}, or the {@link IllegalArgumentException} of {@link
     * JsonNode#required(String)}, means that the reply is unreadable, and the call is tried again.
     */
    T read(CdfReply reply) throws IOException;
  }

  public byte[] body() {
    return body;
  }

  /** The body as a JSON object. */
  public JsonNode json() throws IOException {
    JsonNode json = Json.MAPPER.readTree(body);
    if (!json.isObject()) {
      throw new IOException("the body is not a JSON object");
    }
    return json;
  }

  /**
   * Checks that the body is a whole JSON object, or that it is empty and comes from CDF. It builds
   * no tree, since CDF answers a write of a thousand items with a thousand that nobody reads.
   */
  CdfReply checkAcknowledges() throws IOException {
    if (body.length > 0 || header("x-request-id") == null) {
      try (JsonParser json = Json.MAPPER.createParser(body)) {
        if (json.nextToken() != JsonToken.START_OBJECT || json.skipChildren().nextToken() != null) {
          throw new IOException("the body is not a JSON object");
        }
      }
    }
    return this;
  }

  /** CDF's clock when it replied, in epoch milliseconds, rounded down to the second. */
  public long time() {
    return time;
  }

  public @Nullable String header(String name) {
    return headers.get(name);
  }

  int status() {
    return status;
  }

  boolean successful() {
    return status / 100 == 2;
  }

  /** The wait that {@code Retry-After} asks for, in seconds or as a date; else zero. */
  Duration retryAfter() {
    String value = header("Retry-After");
    if (value != null && value.matches("\\d{1,9}")) {
      return Duration.ofSeconds(Long.parseLong(value));
    }
    Instant until = headers.getInstant("Retry-After");
    return until == null
        ? Duration.ZERO
        : Duration.ofMillis(Math.max(0, until.toEpochMilli() - time));
  }
}
