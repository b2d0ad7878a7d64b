package io.cdfconnect.common.config;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;

/** Loads a private CA's certificates. */
final class Truststore {
  private Truststore() {}

  static X509TrustManager load(String location, String type, String password) {
    try (InputStream in = Files.newInputStream(Path.of(location))) {
      TrustManagerFactory factory =
          TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
      factory.init(type.equalsIgnoreCase("PEM") ? pem(in) : keyStore(in, type, password));
      X509TrustManager trust = (X509TrustManager) factory.getTrustManagers()[0];
      if (trust.getAcceptedIssuers().length == 0) {
        throw new GeneralSecurityException("it shows no certificate");
      }
      return trust;
    } catch (IOException | GeneralSecurityException | InvalidPathException e) {
      throw new KeyException(
          ConnectionKeys.TRUSTSTORE,
          "cannot read %s as %s (%s). Check the file, %s and %s."
              .formatted(
                  location,
                  type,
                  e,
                  ConnectionKeys.TRUSTSTORE_TYPE,
                  ConnectionKeys.TRUSTSTORE_PASSWORD));
    }
  }

  private static KeyStore keyStore(InputStream in, String type, String password)
      throws IOException, GeneralSecurityException {
    KeyStore store = KeyStore.getInstance(type);
    store.load(in, password.isEmpty() ? null : password.toCharArray());
    return store;
  }

  private static KeyStore pem(InputStream in) throws IOException, GeneralSecurityException {
    KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
    store.load(null, null);
    for (Certificate certificate :
        CertificateFactory.getInstance("X.509").generateCertificates(in)) {
      store.setCertificateEntry("ca" + store.size(), certificate);
    }
    return store;
  }
}
