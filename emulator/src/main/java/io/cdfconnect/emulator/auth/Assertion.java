package io.cdfconnect.emulator.auth;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.emulator.api.ApiException;
import io.cdfconnect.emulator.api.Json;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.PublicKey;
import java.security.Signature;
import java.security.cert.X509Certificate;
import java.security.spec.MGF1ParameterSpec;
import java.security.spec.PSSParameterSpec;
import java.time.Instant;
import java.util.Base64;

/**
 * The JWT that a client sends in place of a secret. It is checked with the JDK alone, so that the
 * check does not depend on the library that signed it. Times are real, not the project's.
 */
final class Assertion {
  private static final long LONGEST_LIFE_SECONDS = 600;

  private final JsonNode header;
  private final JsonNode claims;
  private final byte[] signed;
  private final byte[] signature;

  Assertion(String compact) {
    String[] parts = compact.split("\\.", -1);
    LoginRefusal.unless(parts.length == 3, "The assertion is not a JWT.");
    try {
      header = Json.parse(Base64.getUrlDecoder().decode(parts[0]));
      claims = Json.parse(Base64.getUrlDecoder().decode(parts[1]));
      signature = Base64.getUrlDecoder().decode(parts[2]);
    } catch (IllegalArgumentException | ApiException e) {
      throw LoginRefusal.invalidClient("The assertion is not a JWT.");
    }
    signed = (parts[0] + "." + parts[1]).getBytes(UTF_8);
  }

  static String base64Url(byte[] bytes) {
    return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
  }

  /** Whether it comes from another identity provider, and not from the client itself. */
  boolean isFederated() {
    return claim("iss").equals(Federation.ISSUER);
  }

  /** A federated token may be used again until it expires. */
  void verifyFederated(Registration client) {
    verifySignature(Federation.publicKey());
    verifyClaims(Federation.subjectOf(client.clientId()), Federation.AUDIENCE);
  }

  /** Follows Microsoft's description of certificate credentials for Entra ID. */
  void verifyByCertificate(Registration client, String tokenUrl) {
    X509Certificate certificate =
        client.certificates().stream()
            .filter(known -> names(known, "x5t#S256", "SHA-256") || names(known, "x5t", "SHA-1"))
            .findAny()
            .orElseThrow(
                () -> LoginRefusal.invalidClient("No registered certificate has that thumbprint."));
    LoginRefusal.unless(
        certificate.getNotAfter().toInstant().isAfter(Instant.now()),
        "The certificate has expired.");
    verifySignature(certificate.getPublicKey());
    verifyClaims(client.clientId(), tokenUrl);
    LoginRefusal.unless(claim("iss").equals(client.clientId()), "The iss is not the client id.");
    LoginRefusal.unless(
        claims.path("exp").asLong() - claims.path("nbf").asLong() <= LONGEST_LIFE_SECONDS,
        "The exp is more than 10 minutes after the nbf.");
    LoginRefusal.unless(
        !claim("jti").isEmpty() && client.firstUseOf(claim("jti")),
        "The jti is missing or has been used before.");
  }

  private void verifyClaims(String subject, String audience) {
    JsonNode aud = claims.path("aud");
    long now = Instant.now().getEpochSecond();
    LoginRefusal.unless(claim("sub").equals(subject), "The sub is not " + subject + ".");
    LoginRefusal.unless(
        (aud.size() == 1 ? aud.path(0) : aud).asText().equals(audience),
        "The aud is not " + audience + ".");
    LoginRefusal.unless(claims.path("exp").asLong() > now, "The assertion has expired.");
    LoginRefusal.unless(claims.path("nbf").asLong() <= now, "The assertion is not valid yet.");
  }

  private void verifySignature(PublicKey key) {
    String algorithm = header.path("alg").asText();
    boolean pss = algorithm.equals("PS256");
    LoginRefusal.unless(pss || algorithm.equals("RS256"), "The alg is neither PS256 nor RS256.");
    try {
      Signature verifier = Signature.getInstance(pss ? "RSASSA-PSS" : "SHA256withRSA");
      if (pss) {
        verifier.setParameter(
            new PSSParameterSpec("SHA-256", "MGF1", MGF1ParameterSpec.SHA256, 32, 1));
      }
      verifier.initVerify(key);
      verifier.update(signed);
      LoginRefusal.unless(verifier.verify(signature), "The signature is wrong.");
    } catch (GeneralSecurityException e) {
      throw LoginRefusal.invalidClient("The signature is wrong: " + e.getMessage());
    }
  }

  private boolean names(X509Certificate certificate, String field, String digest) {
    try {
      byte[] thumbprint = MessageDigest.getInstance(digest).digest(certificate.getEncoded());
      return header.path(field).asText().equals(base64Url(thumbprint));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }

  private String claim(String name) {
    return claims.path(name).asText("");
  }
}
