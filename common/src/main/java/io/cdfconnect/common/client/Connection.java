package io.cdfconnect.common.client;

import com.nimbusds.jwt.SignedJWT;
import java.security.KeyStore.PrivateKeyEntry;
import java.time.Duration;
import java.util.function.Supplier;
import javax.net.ssl.X509TrustManager;
import okhttp3.HttpUrl;
import org.apache.kafka.common.config.types.Password;
import org.jspecify.annotations.Nullable;

/**
 * How to reach a CDF project. Secrets stay wrapped, so printing this shows none.
 *
 * @param trust null for the JVM's own CAs
 * @param retryTimeoutMs negative for no end
 */
public record Connection(
    HttpUrl baseUrl,
    String project,
    Login login,
    @Nullable Proxy proxy,
    @Nullable X509TrustManager trust,
    Duration requestTimeout,
    long retryTimeoutMs,
    boolean gzip) {

  /** Where bearer tokens come from. */
  public sealed interface Login {}

  /** A token that the operator supplies. */
  public record FixedToken(Password token) implements Login {}

  /** OAuth2 client credentials. Empty scopes or audience are not sent. */
  public record ClientCredentials(
      HttpUrl tokenUrl, String clientId, Proof proof, String scopes, String audience)
      implements Login {}

  /**
   * How a client proves to the token issuer who it is. A reader is called for each token request,
   * and throws a {@code ConfigException} if its file is missing or wrong.
   */
  public sealed interface Proof {}

  /** A secret that the issuer knows too. */
  public record Secret(Password value) implements Proof {}

  /** A certificate that the issuer knows, with its RSA key. */
  public record ClientCertificate(String configKey, Supplier<PrivateKeyEntry> reader)
      implements Proof {}

  /**
   * A token from another identity provider that the issuer trusts, such as a Kubernetes cluster.
   */
  public record FederatedToken(String configKey, Supplier<SignedJWT> reader) implements Proof {}

  /** An HTTP proxy. An empty username means that it needs no login. */
  public record Proxy(String host, int port, String username, Password password) {}

  /** The same connection for a caller that cannot wait long. */
  public Connection impatient(Duration perRequest, Duration retries) {
    Duration timeout = perRequest.compareTo(requestTimeout) < 0 ? perRequest : requestTimeout;
    return new Connection(baseUrl, project, login, proxy, trust, timeout, retries.toMillis(), gzip);
  }

  /** The same way to CDF with another login. */
  public Connection as(Login other) {
    return new Connection(
        baseUrl, project, other, proxy, trust, requestTimeout, retryTimeoutMs, gzip);
  }
}
