package io.cdfconnect.common.client;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.util.X509CertUtils;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import io.cdfconnect.common.json.Json;
import java.io.IOException;
import java.time.Instant;
import okhttp3.FormBody;
import okhttp3.MediaType;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.RequestBody;
import okhttp3.Response;
import okhttp3.tls.HeldCertificate;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The login tests prove something only if the emulator refuses a wrong assertion. */
class IssuerStrictnessTest {
  private static final HeldCertificate OURS = new HeldCertificate.Builder().rsa2048().build();
  private static final HeldCertificate OTHER = new HeldCertificate.Builder().rsa2048().build();
  private static final OkHttpClient HTTP = new OkHttpClient();

  @RegisterExtension final IssuerFixture issuer = new IssuerFixture();
  private final String clientId = issuer.project.login().clientId();
  private final long now = Instant.now().getEpochSecond();
  private final JWTClaimsSet.Builder claims =
      new JWTClaimsSet.Builder()
          .issuer(clientId)
          .subject(clientId)
          .audience(issuer.emulator.tokenUrl())
          .jwtID("1")
          .claim("nbf", now)
          .claim("exp", now + 600);

  @BeforeEach
  void registerOverHttp() throws IOException {
    control("registration", Json.object().put("addCertificate", OURS.certificatePem()).toString());
  }

  @Test
  void anAssertionIsTakenOnlyOnce() throws Exception {
    assertThat(logIn(sign(OURS, OURS))).contains("access_token");
    assertThat(logIn(sign(OURS, OURS))).contains("jti");
  }

  @Test
  void theThumbprintAndSignatureMustBeThoseOfARegisteredCertificate() throws Exception {
    assertThat(logIn(sign(OTHER, OURS))).contains("thumbprint");
    assertThat(logIn(sign(OURS, OTHER))).contains("signature is wrong");
    assertThat(logIn("a.b.c")).contains("not a JWT");
  }

  @ParameterizedTest
  @CsvSource({"iss, other", "sub, other", "aud, other", "jti,"})
  void aWrongClaimIsRefused(String claim, String value) throws Exception {
    claims.claim(claim, value);

    assertThat(logIn(sign(OURS, OURS))).contains("invalid_client", "The " + claim + " is");
  }

  @ParameterizedTest
  @CsvSource({"exp, -1, has expired", "exp, 601, 10 minutes", "nbf, 500, not valid yet"})
  void aWrongTimeIsRefused(String claim, int seconds, String words) throws Exception {
    claims.claim(claim, now + seconds);

    assertThat(logIn(sign(OURS, OURS))).contains(words);
  }

  @Test
  void aFederatedTokenIsTakenWhileItIsWholeCurrentAndAllowed() throws IOException {
    String token = federatedToken(600_000);
    String expired = federatedToken(0);

    assertThat(logIn(token)).contains("access_token");
    assertThat(logIn(token)).contains("access_token");
    assertThat(logIn(expired)).contains("has expired");
    assertThat(logIn(token.replaceAll("[^.]+$", expired.replaceAll(".*\\.", ""))))
        .contains("signature is wrong");
    control("registration", "{\"requireScope\": \"other\"}");
    assertThat(logIn(token)).contains("invalid_scope");
    control("registration", "{\"takeOnly\": [\"basic\"]}");
    assertThat(logIn(token)).contains("may not use the method federated");
  }

  private String federatedToken(int lifetimeMs) throws IOException {
    return Json.MAPPER
        .readTree(control("federated-token", "{\"lifetimeMs\": " + lifetimeMs + "}"))
        .path("token")
        .asText();
  }

  private String sign(HeldCertificate named, HeldCertificate signer) throws Exception {
    JWSHeader header =
        new JWSHeader.Builder(JWSAlgorithm.PS256)
            .x509CertSHA256Thumbprint(X509CertUtils.computeSHA256Thumbprint(named.certificate()))
            .build();
    SignedJWT jwt = new SignedJWT(header, claims.build());
    jwt.sign(new RSASSASigner(signer.keyPair().getPrivate()));
    return jwt.serialize();
  }

  private String logIn(String assertion) throws IOException {
    return post(
        issuer.emulator.tokenUrl(),
        new FormBody.Builder()
            .add("grant_type", "client_credentials")
            .add("client_id", clientId)
            .add("client_assertion_type", "urn:ietf:params:oauth:client-assertion-type:jwt-bearer")
            .add("client_assertion", assertion)
            .build());
  }

  private String control(String path, String json) throws IOException {
    return post(
        issuer.emulator.baseUrl() + "/emulator/logins/" + clientId + "/" + path,
        RequestBody.create(json, MediaType.get("application/json")));
  }

  private static String post(String url, RequestBody body) throws IOException {
    try (Response response =
        HTTP.newCall(new Request.Builder().url(url).post(body).build()).execute()) {
      return response.body().string();
    }
  }
}
