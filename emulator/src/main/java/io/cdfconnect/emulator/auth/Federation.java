package io.cdfconnect.emulator.auth;

import static io.cdfconnect.emulator.auth.Assertion.base64Url;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.cdfconnect.emulator.api.Json;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.PublicKey;
import java.security.Signature;
import java.time.Duration;
import java.time.Instant;
import java.util.UUID;

/** Stands for a Kubernetes cluster whose service account tokens the issuer trusts. */
final class Federation {
  static final String ISSUER = "https://cluster.invalid";
  static final String AUDIENCE = "api://AzureADTokenExchange";

  /** Made when the first federated token is minted or checked. */
  private static final KeyPair KEYS = newKeys();

  private Federation() {}

  static PublicKey publicKey() {
    return KEYS.getPublic();
  }

  static String subjectOf(String clientId) {
    return "system:serviceaccount:kafka:" + clientId;
  }

  static String mint(String clientId, Duration lifetime) {
    long now = Instant.now().getEpochSecond();
    ObjectNode claims =
        Json.newObject()
            .put("iss", ISSUER)
            .put("sub", subjectOf(clientId))
            .put("jti", UUID.randomUUID().toString())
            .put("nbf", now)
            .put("exp", now + lifetime.toSeconds());
    claims.putArray("aud").add(AUDIENCE);
    String signed =
        base64Url(Json.bytes(Json.newObject().put("alg", "RS256")))
            + "."
            + base64Url(Json.bytes(claims));
    try {
      Signature signer = Signature.getInstance("SHA256withRSA");
      signer.initSign(KEYS.getPrivate());
      signer.update(signed.getBytes(UTF_8));
      return signed + "." + base64Url(signer.sign());
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }

  private static KeyPair newKeys() {
    try {
      KeyPairGenerator generator = KeyPairGenerator.getInstance("RSA");
      generator.initialize(2048);
      return generator.generateKeyPair();
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }
}
