package io.cdfconnect.common.config;

import static io.cdfconnect.common.config.ConnectionKeys.CERTIFICATE_FILE;
import static io.cdfconnect.common.config.ConnectionKeys.PRIVATE_KEY;
import static io.cdfconnect.common.config.ConnectionKeys.PRIVATE_KEY_FILE;
import static io.cdfconnect.common.config.ConnectionKeys.PRIVATE_KEY_PASSWORD;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.KeyStore.PrivateKeyEntry;
import java.security.PrivateKey;
import java.security.cert.Certificate;
import java.security.interfaces.RSAKey;

/**
 * Reads a client certificate and its private key, from wherever the config has them.
 *
 * @param certificateKey the config key that holds or names the certificate
 */
record CertificateReader(KeyReader keys, String certificateKey) {
  private static final int FEWEST_BITS = 2048;

  PrivateKeyEntry read() {
    String privateKeyKey = keys.oneOf(PRIVATE_KEY, PRIVATE_KEY_FILE).orElse(certificateKey);
    KeyMaterial material = material(certificateKey);
    if (material.certificates().isEmpty()) {
      throw new KeyException(certificateKey, "it holds no certificate");
    }
    PrivateKey privateKey =
        (privateKeyKey.equals(certificateKey) ? material : material(privateKeyKey))
            .privateKeys().stream().findFirst().orElseThrow(() -> noPrivateKey(privateKeyKey));
    if (!(privateKey instanceof RSAKey rsa) || rsa.getModulus().bitLength() < FEWEST_BITS) {
      throw new KeyException(
          privateKeyKey, "the private key must be RSA, with at least " + FEWEST_BITS + " bits");
    }
    // A chain may list the client's own certificate at any place.
    for (Certificate certificate : material.certificates()) {
      if (certificate.getPublicKey() instanceof RSAKey publicKey
          && publicKey.getModulus().equals(rsa.getModulus())) {
        return new PrivateKeyEntry(privateKey, new Certificate[] {certificate});
      }
    }
    throw new KeyException(privateKeyKey, "the private key does not belong to the certificate");
  }

  private KeyMaterial material(String key) {
    boolean isPath = key.equals(CERTIFICATE_FILE) || key.equals(PRIVATE_KEY_FILE);
    byte[] content = isPath ? keys.file(key) : keys.text(key).getBytes(UTF_8);
    return KeyMaterial.parse(key, content, keys.text(PRIVATE_KEY_PASSWORD));
  }

  private KeyException noPrivateKey(String key) {
    String advice =
        key.equals(certificateKey)
            ? ". Add the key to it, or set %s or %s.".formatted(PRIVATE_KEY, PRIVATE_KEY_FILE)
            : "";
    return new KeyException(key, "it holds no private key" + advice);
  }
}
