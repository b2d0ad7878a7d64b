package io.cdfconnect.common.config;

import static io.cdfconnect.common.config.ConnectionKeys.BASE_URL;
import static io.cdfconnect.common.config.ConnectionKeys.COMPRESSION;
import static io.cdfconnect.common.config.ConnectionKeys.EXTRACTION_PIPELINE;
import static io.cdfconnect.common.config.ConnectionKeys.PROJECT;
import static io.cdfconnect.common.config.ConnectionKeys.PROXY_PASSWORD;
import static io.cdfconnect.common.config.ConnectionKeys.PROXY_URL;
import static io.cdfconnect.common.config.ConnectionKeys.PROXY_USERNAME;
import static io.cdfconnect.common.config.ConnectionKeys.REQUEST_TIMEOUT;
import static io.cdfconnect.common.config.ConnectionKeys.RETRY_TIMEOUT;
import static io.cdfconnect.common.config.ConnectionKeys.SCOPES;
import static io.cdfconnect.common.config.ConnectionKeys.TOKEN_URL;
import static io.cdfconnect.common.config.ConnectionKeys.TRUSTSTORE;
import static io.cdfconnect.common.config.ConnectionKeys.TRUSTSTORE_PASSWORD;
import static io.cdfconnect.common.config.ConnectionKeys.TRUSTSTORE_TYPE;

import io.cdfconnect.common.client.Connection;
import io.cdfconnect.common.client.FatalException.Culprit;
import io.cdfconnect.common.config.ConnectionKeys.Compression;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import javax.net.ssl.X509TrustManager;
import okhttp3.HttpUrl;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.types.Password;
import org.jspecify.annotations.Nullable;

/** Reads the {@link ConnectionKeys}. A wrong combination is a {@link KeyException}. */
public record ConnectionConfig(AbstractConfig config) {
  public Connection connection() {
    return new Connection(
        baseUrl(),
        config.getString(PROJECT),
        login(),
        proxy(),
        trust(),
        Duration.ofMillis(config.getLong(REQUEST_TIMEOUT)),
        config.getLong(RETRY_TIMEOUT),
        Choices.get(config, COMPRESSION, Compression.class) == Compression.GZIP);
  }

  /** The parts of {@link #connection} one by one, so that all mistakes show at once. */
  public List<Runnable> checks() {
    return List.of(this::baseUrl, this::login, this::proxy, this::trust);
  }

  public Optional<String> extractionPipeline() {
    return Optional.of(text(EXTRACTION_PIPELINE)).filter(id -> !id.isEmpty());
  }

  /** The key to show a fault on, given the key of the resource that the call was about. */
  public String keyOf(Culprit culprit, String resourceKey) {
    return switch (culprit) {
      case RESOURCE -> resourceKey;
      case BASE_URL -> BASE_URL;
      case PROJECT -> PROJECT;
      case CREDENTIALS -> new LoginConfig(keys()).credentialKey();
      case SCOPES -> SCOPES;
      case TOKEN_URL -> TOKEN_URL;
      case PROXY -> text(PROXY_USERNAME).isEmpty() ? PROXY_USERNAME : PROXY_PASSWORD;
      case TRUSTSTORE -> TRUSTSTORE;
    };
  }

  private HttpUrl baseUrl() {
    HttpUrl url = keys().secureUrl(BASE_URL);
    if (url.encodedPath().contains("/api/v1") || url.query() != null || url.fragment() != null) {
      throw new KeyException(
          BASE_URL, "give the cluster's address alone, without /api/v1 or a query");
    }
    return url;
  }

  private Connection.Login login() {
    return new LoginConfig(keys()).login();
  }

  private Connection.@Nullable Proxy proxy() {
    keys().needs(PROXY_USERNAME, PROXY_URL);
    keys().needs(PROXY_PASSWORD, PROXY_USERNAME);
    if (text(PROXY_URL).isEmpty()) {
      return null;
    }
    HttpUrl url = keys().url(PROXY_URL);
    if (url.isHttps()) {
      throw new KeyException(
          PROXY_URL, "expected http://host:port; requests to CDF pass through it under TLS");
    }
    return new Connection.Proxy(
        url.host(), url.port(), text(PROXY_USERNAME), new Password(text(PROXY_PASSWORD)));
  }

  private @Nullable X509TrustManager trust() {
    keys().needs(TRUSTSTORE_PASSWORD, TRUSTSTORE);
    return text(TRUSTSTORE).isEmpty()
        ? null
        : Truststore.load(text(TRUSTSTORE), text(TRUSTSTORE_TYPE), text(TRUSTSTORE_PASSWORD));
  }

  private KeyReader keys() {
    return new KeyReader(config);
  }

  private String text(String key) {
    return keys().text(key);
  }
}
