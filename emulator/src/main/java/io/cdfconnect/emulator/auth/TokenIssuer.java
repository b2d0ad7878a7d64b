package io.cdfconnect.emulator.auth;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cdfconnect.emulator.api.Json;
import io.cdfconnect.emulator.api.Reply;
import io.cdfconnect.emulator.api.Request;
import java.util.Base64;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Issues tokens for OAuth2 client credentials, and knows whose a token is. */
public final class TokenIssuer {
  private record Credentials(String clientId, String secret) {}

  private final Map<String, Login> logins = new ConcurrentHashMap<>();

  /** Adds a login, in place of any other with that client id. */
  public Login add(String clientId, String secret) {
    Login login = new Login(clientId, secret);
    logins.put(clientId, login);
    return login;
  }

  public @Nullable Login find(String clientId) {
    return logins.get(clientId);
  }

  /** The login that a token request names, whether or not its secret is right. */
  public @Nullable Login claimedBy(Request tokenRequest) {
    return logins.get(credentials(tokenRequest).clientId());
  }

  /** The login whose live token the request bears. */
  public @Nullable Login bearerOf(Request request) {
    String[] parts = request.header("authorization").split(" ", 2);
    if (parts.length != 2 || !parts[0].equalsIgnoreCase("Bearer")) {
      return null;
    }
    return logins.values().stream().filter(l -> l.accepts(parts[1])).findAny().orElse(null);
  }

  public Reply issue(Request request) {
    if (!request.header("content-type").startsWith("application/x-www-form-urlencoded")) {
      return refusal(400, "invalid_request", "The body must be a form.");
    }
    if (!"client_credentials".equals(form(request).get("grant_type"))) {
      return refusal(400, "unsupported_grant_type", "Only client_credentials is supported.");
    }
    Credentials sent = credentials(request);
    Login login = logins.get(sent.clientId());
    if (login != null && login.echoesSecret()) {
      return refusal(
          401,
          "invalid_client",
          "Secret '%s' was refused. Authorization: %s. Form: %s"
              .formatted(
                  sent.secret(),
                  request.header("authorization"),
                  new String(request.body(), UTF_8)));
    }
    if (login == null || !login.secret().equals(sent.secret())) {
      return refusal(401, "invalid_client", "Unknown client id or wrong secret.");
    }
    return Reply.ok(
        Json.newObject()
            .put("access_token", login.issueToken())
            .put("token_type", "Bearer")
            .put("expires_in", login.tokenLifetime().toSeconds()));
  }

  private static Credentials credentials(Request request) {
    String authorization = request.header("authorization");
    if (!authorization.startsWith("Basic ")) {
      Map<String, String> form = form(request);
      return new Credentials(
          form.getOrDefault("client_id", ""), form.getOrDefault("client_secret", ""));
    }
    try {
      String[] pair =
          new String(Base64.getDecoder().decode(authorization.substring(6)), UTF_8).split(":", 2);
      // RFC 6749 has both parts form-encoded inside the header.
      return new Credentials(
          Request.decode(pair[0]), pair.length == 2 ? Request.decode(pair[1]) : "");
    } catch (IllegalArgumentException e) {
      return new Credentials("", "");
    }
  }

  private static Map<String, String> form(Request request) {
    return Request.form(new String(request.body(), UTF_8));
  }

  private static Reply refusal(int status, String error, String description) {
    return Reply.json(
        status, Json.newObject().put("error", error).put("error_description", description));
  }
}
