package io.cdfconnect.common.config;

import static io.cdfconnect.common.config.ConnectionKeys.ALLOW_HTTP;
import static io.cdfconnect.common.config.ConnectionKeys.AUDIENCE;
import static io.cdfconnect.common.config.ConnectionKeys.BASE_URL;
import static io.cdfconnect.common.config.ConnectionKeys.CLIENT_ID;
import static io.cdfconnect.common.config.ConnectionKeys.CLIENT_SECRET;
import static io.cdfconnect.common.config.ConnectionKeys.COMPRESSION;
import static io.cdfconnect.common.config.ConnectionKeys.EXTRACTION_PIPELINE;
import static io.cdfconnect.common.config.ConnectionKeys.PROJECT;
import static io.cdfconnect.common.config.ConnectionKeys.PROXY_PASSWORD;
import static io.cdfconnect.common.config.ConnectionKeys.PROXY_URL;
import static io.cdfconnect.common.config.ConnectionKeys.PROXY_USERNAME;
import static io.cdfconnect.common.config.ConnectionKeys.REQUEST_TIMEOUT;
import static io.cdfconnect.common.config.ConnectionKeys.RETRY_TIMEOUT;
import static io.cdfconnect.common.config.ConnectionKeys.SCOPES;
import static io.cdfconnect.common.config.ConnectionKeys.TOKEN;
import static io.cdfconnect.common.config.ConnectionKeys.TOKEN_URL;
import static io.cdfconnect.common.config.ConnectionKeys.TRUSTSTORE;
import static io.cdfconnect.common.config.ConnectionKeys.TRUSTSTORE_PASSWORD;
import static io.cdfconnect.common.config.ConnectionKeys.TRUSTSTORE_TYPE;

import io.cdfconnect.common.client.Connection;
import io.cdfconnect.common.client.FatalException.Culprit;
import io.cdfconnect.common.config.ConnectionKeys.Compression;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import javax.net.ssl.X509TrustManager;
import okhttp3.HttpUrl;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.types.Password;
import org.jspecify.annotations.Nullable;

/** Reads the {@link ConnectionKeys}. A wrong combination is a {@link KeyException}. */
public record ConnectionConfig(AbstractConfig config) {
  private static final Pattern LOOPBACK = Pattern.compile("localhost|::1|127(\\.\\d{1,3}){3}");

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
      case CREDENTIALS -> text(TOKEN).isEmpty() ? CLIENT_SECRET : TOKEN;
      case TOKEN_URL -> TOKEN_URL;
      case PROXY -> text(PROXY_USERNAME).isEmpty() ? PROXY_USERNAME : PROXY_PASSWORD;
      case TRUSTSTORE -> TRUSTSTORE;
    };
  }

  private HttpUrl baseUrl() {
    HttpUrl url = secureUrl(BASE_URL);
    if (url.encodedPath().contains("/api/v1") || url.query() != null || url.fragment() != null) {
      throw new KeyException(
          BASE_URL, "give the cluster's address alone, without /api/v1 or a query");
    }
    return url;
  }

  private Connection.Login login() {
    List<String> credentials = List.of(CLIENT_ID, CLIENT_SECRET, TOKEN_URL);
    List<String> missing = credentials.stream().filter(key -> text(key).isEmpty()).toList();
    if (!text(TOKEN).isEmpty()) {
      if (!missing.equals(credentials)) {
        throw new KeyException(TOKEN, "set either a fixed token or client credentials, not both");
      }
      return new Connection.FixedToken(config.getPassword(TOKEN));
    }
    if (!missing.isEmpty()) {
      throw new KeyException(
          missing.get(0),
          "The login needs " + String.join(", ", missing) + "; or set " + TOKEN + " instead");
    }
    String scopes =
        Objects.requireNonNullElse(
            config.getString(SCOPES), text(BASE_URL).replaceAll("/+$", "") + "/.default");
    return new Connection.ClientCredentials(
        secureUrl(TOKEN_URL),
        text(CLIENT_ID),
        config.getPassword(CLIENT_SECRET),
        scopes.replaceAll("[,\\s]+", " ").strip(),
        text(AUDIENCE));
  }

  private Connection.@Nullable Proxy proxy() {
    needs(PROXY_USERNAME, PROXY_URL);
    needs(PROXY_PASSWORD, PROXY_USERNAME);
    if (text(PROXY_URL).isEmpty()) {
      return null;
    }
    HttpUrl url = url(PROXY_URL);
    if (url.isHttps()) {
      throw new KeyException(
          PROXY_URL, "expected http://host:port; requests to CDF pass through it under TLS");
    }
    return new Connection.Proxy(
        url.host(), url.port(), text(PROXY_USERNAME), new Password(text(PROXY_PASSWORD)));
  }

  private @Nullable X509TrustManager trust() {
    needs(TRUSTSTORE_PASSWORD, TRUSTSTORE);
    return text(TRUSTSTORE).isEmpty()
        ? null
        : Truststore.load(text(TRUSTSTORE), text(TRUSTSTORE_TYPE), text(TRUSTSTORE_PASSWORD));
  }

  private void needs(String key, String other) {
    if (!text(key).isEmpty() && text(other).isEmpty()) {
      throw new KeyException(other, key + " is set, so " + other + " is needed too");
    }
  }

  private HttpUrl secureUrl(String key) {
    HttpUrl url = url(key);
    if (!url.isHttps()
        && !LOOPBACK.matcher(url.host()).matches()
        && !config.getBoolean(ALLOW_HTTP)) {
      throw new KeyException(
          key,
          "plain http would send credentials unencrypted; use https, or set "
              + ALLOW_HTTP
              + "=true");
    }
    return url;
  }

  /** Errors do not quote the URL, which may hold a password. */
  private HttpUrl url(String key) {
    HttpUrl url = HttpUrl.parse(text(key));
    if (url == null) {
      String hint =
          text(key).contains("${") ? "; no config provider filled in its placeholder" : "";
      throw new KeyException(key, "expected a URL that starts with https:// or http://" + hint);
    }
    if (!url.username().isEmpty() || !url.password().isEmpty()) {
      throw new KeyException(
          key, "a URL must not hold a user or password; they have their own keys");
    }
    return url;
  }

  /** A text or password key, empty when unset. */
  private String text(String key) {
    Object value = config.values().get(key);
    return value instanceof Password secret ? secret.value() : Objects.toString(value, "");
  }
}
