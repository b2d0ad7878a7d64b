package io.cdfconnect.common.client;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.cdfconnect.common.client.Connection.ClientCertificate;
import io.cdfconnect.common.client.Connection.ClientCredentials;
import io.cdfconnect.common.client.Connection.FederatedToken;
import io.cdfconnect.common.client.Connection.Secret;
import io.cdfconnect.common.client.FatalException.Culprit;
import io.cdfconnect.common.text.Text;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import okhttp3.FormBody;
import okhttp3.Request;

/** The OAuth2 client credentials exchange. One thread at a time may use it. */
final class TokenIssuer {
  private final ClientCredentials login;
  private final Transport transport;

  /** Whether the issuer last took the secret in a Basic header, and not in the form. */
  private boolean takesBasic;

  /** The issuer's reply, and what it says in words that are fit to show. */
  private record Answer(CdfReply reply, JsonNode body, String said) {
    String error() {
      return body.path("error").asText("");
    }

    boolean mayMeanWrongMethod() {
      return reply.status() == 400 || reply.status() == 401;
    }

    boolean blamesScope() {
      return error().equals("invalid_scope") || error().equals("invalid_resource");
    }
  }

  TokenIssuer(ClientCredentials login, Transport transport) {
    this.login = login;
    this.transport = transport;
  }

  Token issue() throws TransientFault {
    if (login.proof() instanceof Secret secret) {
      return tokenOf(
          askEitherWay(secret),
          "Check cdf.auth.client.id, cdf.auth.client.secret, cdf.auth.scopes and cdf.auth.audience.");
    }
    ClientAssertion assertion =
        login.proof() instanceof ClientCertificate certificate
            ? ClientAssertion.signed(login, certificate)
            : ClientAssertion.federated((FederatedToken) login.proof());
    return tokenOf(
        ask(ClientAuthentication.assertion(login.clientId(), assertion.serialize())),
        assertion.advice());
  }

  /** Some issuers take the secret only in the form, and others only in a Basic header. */
  private Answer askEitherWay(Secret secret) throws TransientFault {
    Answer first = ask(secret, takesBasic);
    if (!first.mayMeanWrongMethod()) {
      return first;
    }
    Answer second = ask(secret, !takesBasic);
    if (second.reply().successful()) {
      takesBasic = !takesBasic;
      return second;
    }
    if (second.reply().status() == first.reply().status() && second.error().equals(first.error())) {
      return first;
    }
    // Either answer may be the one that names the real cause, so both are shown.
    Answer deciding =
        Faults.isTransient(second.reply().status()) || second.blamesScope() ? second : first;
    String place = takesBasic ? "the form" : "a Basic header";
    return new Answer(
        deciding.reply(),
        deciding.body(),
        first.said() + "; with the secret in " + place + ": " + second.said());
  }

  private Answer ask(Secret secret, boolean basic) throws TransientFault {
    String value = secret.value().value();
    return ask(
        basic
            ? ClientAuthentication.secretInHeader(login.clientId(), value)
            : ClientAuthentication.secretInForm(login.clientId(), value));
  }

  private Answer ask(ClientAuthentication client) throws TransientFault {
    FormBody.Builder form = new FormBody.Builder().add("grant_type", "client_credentials");
    client.fields().forEach(form::add);
    if (!login.scopes().isEmpty()) {
      form.add("scope", login.scopes());
    }
    if (!login.audience().isEmpty()) {
      form.add("audience", login.audience());
    }
    Request request =
        new Request.Builder()
            .url(login.tokenUrl())
            .headers(client.headers())
            .header("Accept", CdfRequest.JSON)
            .post(form.build())
            .build();
    CdfReply reply = transport.exchange(request, Culprit.TOKEN_URL);
    JsonNode body = bodyOf(reply);
    String error = body.path("error").asText("") + " " + body.path("error_description").asText("");
    String said = "HTTP " + reply.status() + " " + Text.shorten(client.redact(error), 500);
    // The text goes into a sentence, which has a full stop of its own.
    return new Answer(reply, body, said.strip().replaceFirst("\\.$", ""));
  }

  private static JsonNode bodyOf(CdfReply reply) {
    try {
      return reply.json();
    } catch (IOException e) {
      // The parser's message quotes the body, which may hold a token.
      return MissingNode.getInstance();
    }
  }

  private static Token tokenOf(Answer answer, String advice) throws TransientFault {
    if (!answer.reply().successful()) {
      throw refusal(answer, advice);
    }
    String value = answer.body().path("access_token").asText("");
    if (!Token.fitsHeader(value)) {
      throw new TransientFault(Culprit.TOKEN_URL, "the token issuer's reply holds no access_token");
    }
    long seconds = answer.body().path("expires_in").asLong();
    return seconds > 0 ? new Token(value, Duration.ofSeconds(seconds)) : new Token(value);
  }

  private static TransientFault refusal(Answer answer, String advice) {
    CdfReply reply = answer.reply();
    if (Faults.isTransient(reply.status())) {
      return new TransientFault(
          Culprit.TOKEN_URL, "the token issuer answered " + answer.said(), reply.retryAfter());
    }
    if (!List.of(400, 401, 403).contains(reply.status())) {
      throw new FatalException(
          Culprit.TOKEN_URL,
          "The token issuer answered " + answer.said() + ". Check cdf.auth.token.url.");
    }
    String refused = "The token issuer refused the login: " + answer.said() + ". ";
    throw answer.blamesScope()
        ? new FatalException(
            Culprit.SCOPES,
            refused + "Check cdf.auth.scopes, which by default follows cdf.base.url.")
        : new FatalException(Culprit.CREDENTIALS, refused + advice);
  }
}
