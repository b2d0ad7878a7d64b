package io.cdfconnect.common.client;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.util.X509CertUtils;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import io.cdfconnect.common.client.Connection.ClientCertificate;
import io.cdfconnect.common.client.Connection.ClientCredentials;
import io.cdfconnect.common.client.Connection.FederatedToken;
import io.cdfconnect.common.client.FatalException.Culprit;
import java.security.KeyStore.PrivateKeyEntry;
import java.security.cert.X509Certificate;
import java.text.ParseException;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.UUID;
import java.util.function.Supplier;
import org.apache.kafka.common.config.ConfigException;

/** The JWT that stands in for a client secret in one token request. */
final class ClientAssertion {
  /** The longest that Entra ID advises. */
  private static final Duration LIFETIME = Duration.ofMinutes(10);

  /** Allows for a worker whose clock is ahead of the issuer's. */
  private static final Duration BACKDATED = Duration.ofMinutes(1);

  private final SignedJWT jwt;
  private final String advice;

  private ClientAssertion(SignedJWT jwt, String advice) {
    this.jwt = jwt;
    this.advice = advice;
  }

  /** Signs a new one, with the header and claims that Entra ID asks for. */
  static ClientAssertion signed(ClientCredentials login, ClientCertificate proof)
      throws TransientFault {
    PrivateKeyEntry entry = reread(proof.reader());
    X509Certificate certificate = (X509Certificate) entry.getCertificate();
    Instant now = Instant.now();
    Instant expiry = certificate.getNotAfter().toInstant();
    if (expiry.isBefore(now)) {
      throw new FatalException(
          Culprit.CREDENTIALS,
          "The certificate in %s expired at %s. Register a new one with the identity provider."
              .formatted(proof.configKey(), expiry));
    }
    Instant start = now.minus(BACKDATED);
    SignedJWT jwt =
        new SignedJWT(
            new JWSHeader.Builder(JWSAlgorithm.PS256)
                .type(JOSEObjectType.JWT)
                .x509CertSHA256Thumbprint(X509CertUtils.computeSHA256Thumbprint(certificate))
                .build(),
            new JWTClaimsSet.Builder()
                .audience(login.tokenUrl().toString())
                .issuer(login.clientId())
                .subject(login.clientId())
                .jwtID(UUID.randomUUID().toString())
                .issueTime(Date.from(start))
                .notBeforeTime(Date.from(start))
                .expirationTime(Date.from(start.plus(LIFETIME)))
                .build());
    try {
      jwt.sign(new RSASSASigner(entry.getPrivateKey()));
    } catch (JOSEException e) {
      throw new FatalException(
          Culprit.CREDENTIALS,
          "The key of %s cannot sign: %s".formatted(proof.configKey(), e.getMessage()));
    }
    return new ClientAssertion(
        jwt,
        "Check that the certificate in %s is registered for cdf.auth.client.id, and that the worker's clock is right."
            .formatted(proof.configKey()));
  }

  /** The token that the platform has most recently written. */
  static ClientAssertion federated(FederatedToken proof) throws TransientFault {
    SignedJWT jwt = reread(proof.reader());
    JWTClaimsSet claims;
    try {
      claims = jwt.getJWTClaimsSet();
    } catch (ParseException e) {
      throw new FatalException(
          Culprit.CREDENTIALS, "The token in " + proof.configKey() + " has unreadable claims.");
    }
    Date expiry = claims.getExpirationTime();
    if (expiry != null && expiry.toInstant().isBefore(Instant.now())) {
      // Kubernetes replaces it as soon as the node reaches its API server again.
      throw new TransientFault(
          Culprit.CREDENTIALS,
          "the token in %s expired at %s and has not been replaced"
              .formatted(proof.configKey(), expiry.toInstant()));
    }
    return new ClientAssertion(
        jwt,
        "Check that cdf.auth.client.id has a federated credential for the token in %s: issuer %s, subject %s, audience %s."
            .formatted(
                proof.configKey(),
                claims.getIssuer(),
                claims.getSubject(),
                String.join(" ", claims.getAudience())));
  }

  String serialize() {
    return jwt.serialize();
  }

  /** What to check if the issuer refuses it. */
  String advice() {
    return advice;
  }

  /** The files were readable when the task started, so they are probably being replaced. */
  private static <T> T reread(Supplier<T> reader) throws TransientFault {
    try {
      return reader.get();
    } catch (ConfigException e) {
      throw new TransientFault(Culprit.CREDENTIALS, String.valueOf(e.getMessage()));
    }
  }
}
