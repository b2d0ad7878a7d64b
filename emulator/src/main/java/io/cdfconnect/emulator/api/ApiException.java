package io.cdfconnect.emulator.api;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Collection;

/** A refusal, which reaches the client as CDF's error body. */
public final class ApiException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final int status;
  private final ObjectNode error;

  public ApiException(int status, String message) {
    super(message, null, false, false);
    this.status = status;
    this.error = Json.newObject().put("code", status).put("message", message);
  }

  public static ApiException badRequest(String message) {
    return new ApiException(400, message);
  }

  /** Adds a list such as {@code missing} or {@code duplicated} to the error. */
  public ApiException with(String field, Collection<? extends JsonNode> entries) {
    entries.forEach(error.putArray(field)::add);
    return this;
  }

  public Reply reply() {
    return Reply.json(status, Json.newObject().set("error", error));
  }
}
