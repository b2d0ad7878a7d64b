package io.cdfconnect.common.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.cdfconnect.common.client.Connection.ClientCredentials;
import io.cdfconnect.common.client.FatalException.Culprit;
import io.cdfconnect.common.text.Text;
import java.io.IOException;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import okhttp3.FormBody;
import okhttp3.Request;

/** The OAuth2 client credentials exchange. */
final class TokenIssuer {
  private final ClientCredentials login;
  private final Transport transport;

  TokenIssuer(ClientCredentials login, Transport transport) {
    this.login = login;
    this.transport = transport;
  }

  Token issue() throws TransientFault {
    FormBody.Builder form =
        new FormBody.Builder()
            .add("grant_type", "client_credentials")
            .add("client_id", login.clientId())
            .add("client_secret", login.secret().value());
    if (!login.scopes().isEmpty()) {
      form.add("scope", login.scopes());
    }
    if (!login.audience().isEmpty()) {
      form.add("audience", login.audience());
    }
    Request request =
        new Request.Builder()
            .url(login.tokenUrl())
            .header("Accept", CdfRequest.JSON)
            .post(form.build())
            .build();
    CdfReply reply = transport.exchange(request, Culprit.TOKEN_URL);
    JsonNode body = bodyOf(reply);
    if (!reply.successful()) {
      throw refusal(reply, body);
    }
    String value = body.path("access_token").asText("");
    if (!Token.fitsHeader(value)) {
      throw new TransientFault(Culprit.TOKEN_URL, "the token issuer's reply holds no access_token");
    }
    long seconds = body.path("expires_in").asLong();
    return seconds > 0 ? new Token(value, Duration.ofSeconds(seconds)) : new Token(value);
  }

  private static JsonNode bodyOf(CdfReply reply) {
    try {
      return reply.json();
    } catch (IOException e) {
      // The parser's message quotes the body, which may hold a token.
      return MissingNode.getInstance();
    }
  }

  private TransientFault refusal(CdfReply reply, JsonNode body) {
    String said = body.path("error").asText("") + " " + body.path("error_description").asText("");
    String answer = ("HTTP " + reply.status() + " " + Text.shorten(redact(said), 500)).strip();
    if (Faults.isTransient(reply.status())) {
      return new TransientFault(
          Culprit.TOKEN_URL, "the token issuer answered " + answer, reply.retryAfter());
    }
    if (List.of(400, 401, 403).contains(reply.status())) {
      throw new FatalException(
          Culprit.CREDENTIALS,
          "The token issuer refused the login: "
              + answer
              + ". Check cdf.auth.client.id, cdf.auth.client.secret, cdf.auth.scopes and"
              + " cdf.auth.audience.");
    }
    throw new FatalException(
        Culprit.TOKEN_URL, "The token issuer answered " + answer + ". Check cdf.auth.token.url.");
  }

  /** Some issuers quote the request in their refusal, in whatever encoding it had. */
  private String redact(String text) {
    String secret = login.secret().value();
    String quoted = TextNode.valueOf(secret).toString();
    String redacted = text;
    for (String spelling :
        List.of(
            Base64.getEncoder().encodeToString((login.clientId() + ":" + secret).getBytes(UTF_8)),
            new FormBody.Builder().add("", secret).build().encodedValue(0),
            URLEncoder.encode(secret, UTF_8),
            quoted.substring(1, quoted.length() - 1),
            secret)) {
      redacted = redacted.replace(spelling, "[hidden]");
    }
    return redacted;
  }
}
