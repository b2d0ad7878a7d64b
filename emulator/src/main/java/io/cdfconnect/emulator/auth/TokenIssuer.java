package io.cdfconnect.emulator.auth;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cdfconnect.emulator.api.Json;
import io.cdfconnect.emulator.api.Reply;
import io.cdfconnect.emulator.api.Request;
import io.cdfconnect.emulator.auth.Registration.Method;
import java.util.Base64;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Issues tokens for OAuth2 client credentials, and knows whose a token is. */
public final class TokenIssuer {
  private static final String JWT_BEARER = "urn:ietf:params:oauth:client-assertion-type:jwt-bearer";

  private record Credentials(String clientId, String secret) {}

  private final Map<String, Login> logins = new ConcurrentHashMap<>();
  private final Map<String, Registration> registrations = new ConcurrentHashMap<>();

  /** Adds a login, in place of any other with that client id. */
  public Login add(String clientId, String secret) {
    Login login = new Login(clientId, secret);
    registrations.put(clientId, new Registration(clientId));
    logins.put(clientId, login);
    return login;
  }

  public @Nullable Login find(String clientId) {
    return logins.get(clientId);
  }

  /** What the issuer asks of a client id that has a login. */
  public Registration registration(String clientId) {
    Registration registration = registrations.get(clientId);
    if (registration == null) {
      throw new IllegalArgumentException("No login has the client id '" + clientId + "'");
    }
    return registration;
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
    Login login = claimedBy(request);
    try {
      checkGrant(request);
      if (login == null) {
        throw LoginRefusal.invalidClient("Unknown client id or wrong secret.");
      }
      authenticate(login, request);
      return Reply.ok(
          Json.newObject()
              .put("access_token", login.issueToken())
              .put("token_type", "Bearer")
              .put("expires_in", login.tokenLifetime().toSeconds()));
    } catch (LoginRefusal refusal) {
      if (login != null) {
        registration(login.clientId()).countRefusal();
      }
      return refusal.reply();
    }
  }

  private static void checkGrant(Request request) {
    if (!request.header("content-type").startsWith("application/x-www-form-urlencoded")) {
      throw new LoginRefusal(400, "invalid_request", "The body must be a form.");
    }
    if (!"client_credentials".equals(form(request).get("grant_type"))) {
      throw new LoginRefusal(
          400, "unsupported_grant_type", "Only client_credentials is supported.");
    }
  }

  private void authenticate(Login login, Request request) {
    Registration client = registration(login.clientId());
    Map<String, String> form = form(request);
    String secret = credentials(request).secret();
    if (login.echoesSecret()) {
      throw LoginRefusal.invalidClient(
          "Secret '%s' was refused. Authorization: %s. Form: %s"
              .formatted(
                  secret, request.header("authorization"), new String(request.body(), UTF_8)));
    }
    if (form.containsKey("client_assertion")) {
      if (!secret.isEmpty() || !JWT_BEARER.equals(form.get("client_assertion_type"))) {
        throw new LoginRefusal(
            400, "invalid_request", "An assertion needs its client_assertion_type, and no secret.");
      }
      verify(new Assertion(form.get("client_assertion")), client, request);
    } else {
      require(request.header("authorization").isEmpty() ? Method.FORM : Method.BASIC, client);
      LoginRefusal.unless(login.secret().equals(secret), "Unknown client id or wrong secret.");
    }
    if (!client.takesScope(form.getOrDefault("scope", ""))) {
      throw new LoginRefusal(400, "invalid_scope", "The scope names no known resource.");
    }
  }

  private static void verify(Assertion assertion, Registration client, Request request) {
    if (assertion.isFederated()) {
      require(Method.FEDERATED, client);
      assertion.verifyFederated(client);
    } else {
      require(Method.CERTIFICATE, client);
      assertion.verifyByCertificate(client, "http://" + request.header("host") + request.path());
    }
  }

  private static void require(Method method, Registration client) {
    LoginRefusal.unless(
        client.takes(method),
        "This client may not use the method " + method.name().toLowerCase(Locale.ROOT) + ".");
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
}
