package io.cdfconnect.common.client;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.cdfconnect.common.text.Text;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * An error reply from CDF, or from whatever stood in its way.
 *
 * @param message CDF's message, or else the start of the body
 * @param details the reply's {@code error} object, with lists such as {@code missing}, {@code
 *     duplicated} and {@code partial}; a missing node when the body is not CDF's
 */
public record CdfError(
    int status,
    String message,
    JsonNode details,
    @Nullable String requestId,
    boolean autoRetryable,
    Duration retryAfter) {

  static CdfError of(CdfReply reply, UnaryOperator<String> redact) {
    JsonNode details = detailsOf(reply);
    String message =
        details.path("message").isTextual()
            ? details.path("message").asText()
            : Text.shorten(redact.apply(new String(reply.body(), StandardCharsets.UTF_8)), 300);
    return new CdfError(
        reply.status(),
        redact.apply(message),
        details,
        reply.header("x-request-id"),
        Boolean.parseBoolean(reply.header("cdf-is-auto-retryable"))
            || details.path("isAutoRetryable").asBoolean(),
        reply.retryAfter());
  }

  /** Stands for a reply that never came, and so has no request id. */
  static CdfError timeout(TransientFault fault) {
    return new CdfError(
        408,
        String.valueOf(fault.getMessage()),
        MissingNode.getInstance(),
        null,
        false,
        Duration.ZERO);
  }

  private static JsonNode detailsOf(CdfReply reply) {
    try {
      JsonNode body = reply.json();
      // Extraction pipelines answer without the "error" wrapper.
      return body.path("error").isObject() ? body.path("error") : body;
    } catch (IOException e) {
      return MissingNode.getInstance();
    }
  }

  @Override
  public String toString() {
    return "HTTP "
        + status
        + (message.isBlank() ? "" : ": " + Text.shorten(message, 1000))
        + (requestId == null ? "" : " (x-request-id " + requestId + ")");
  }
}
