package io.cdfconnect.common.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.TextNode;
import java.net.URLEncoder;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import okhttp3.FormBody;
import okhttp3.Headers;

/** What a token request carries to prove who the client is. Printing it shows nothing. */
final class ClientAuthentication {
  private static final String JWT_BEARER = "urn:ietf:params:oauth:client-assertion-type:jwt-bearer";

  private final Map<String, String> fields;
  private final Headers headers;
  private final List<String> hidden;

  private ClientAuthentication(Map<String, String> fields, Headers headers, List<String> hidden) {
    this.fields = fields;
    this.headers = headers;
    this.hidden = hidden;
  }

  static ClientAuthentication secretInForm(String clientId, String secret) {
    return new ClientAuthentication(
        Map.of("client_id", clientId, "client_secret", secret),
        Headers.of(),
        spellings(clientId, secret));
  }

  static ClientAuthentication secretInHeader(String clientId, String secret) {
    return new ClientAuthentication(
        Map.of(),
        Headers.of("Authorization", "Basic " + basic(clientId, secret)),
        spellings(clientId, secret));
  }

  /** The assertion is a JWT, as in RFC 7523. Without its signature it is of no use to a thief. */
  static ClientAuthentication assertion(String clientId, String jwt) {
    return new ClientAuthentication(
        Map.of("client_id", clientId, "client_assertion_type", JWT_BEARER, "client_assertion", jwt),
        Headers.of(),
        List.of(jwt, jwt.substring(jwt.lastIndexOf('.') + 1)));
  }

  Map<String, String> fields() {
    return fields;
  }

  Headers headers() {
    return headers;
  }

  /** Some issuers quote the request in their refusal, in whatever encoding it had. */
  String redact(String text) {
    String redacted = text;
    for (String spelling : hidden) {
      redacted = redacted.replace(spelling, "[hidden]");
    }
    return redacted;
  }

  private static List<String> spellings(String clientId, String secret) {
    String quoted = TextNode.valueOf(secret).toString();
    return List.of(
        basic(clientId, secret).replace("=", ""),
        base64(clientId + ":" + secret),
        new FormBody.Builder().add("", secret).build().encodedValue(0),
        URLEncoder.encode(secret, UTF_8),
        quoted.substring(1, quoted.length() - 1),
        secret);
  }

  /** RFC 6749 has both parts form-encoded inside the header. */
  private static String basic(String clientId, String secret) {
    return base64(URLEncoder.encode(clientId, UTF_8) + ":" + URLEncoder.encode(secret, UTF_8));
  }

  private static String base64(String text) {
    return Base64.getEncoder().encodeToString(text.getBytes(UTF_8));
  }
}
