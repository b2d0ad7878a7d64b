package io.cdfconnect.emulator.auth;

import io.cdfconnect.emulator.api.Json;
import io.cdfconnect.emulator.api.Reply;

/** Why the issuer gives no token, as an OAuth2 error. */
final class LoginRefusal extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final int status;
  private final String error;

  LoginRefusal(int status, String error, String description) {
    super(description);
    this.status = status;
    this.error = error;
  }

  /** Refuses the client's proof of who it is, unless the condition holds. */
  static void unless(boolean condition, String description) {
    if (!condition) {
      throw invalidClient(description);
    }
  }

  static LoginRefusal invalidClient(String description) {
    return new LoginRefusal(401, "invalid_client", description);
  }

  Reply reply() {
    return Reply.json(
        status, Json.newObject().put("error", error).put("error_description", getMessage()));
  }
}
