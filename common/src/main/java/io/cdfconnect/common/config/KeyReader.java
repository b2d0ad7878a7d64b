package io.cdfconnect.common.config;

import static io.cdfconnect.common.config.ConnectionKeys.ALLOW_HTTP;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import okhttp3.HttpUrl;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.types.Password;

/**
 * Reads the values of connection keys. A mistake is a {@link KeyException} with no secret in it.
 */
record KeyReader(AbstractConfig config) {
  private static final Pattern LOOPBACK = Pattern.compile("localhost|::1|127(\\.\\d{1,3}){3}");
  private static final int LONGEST_PATH = 500;
  private static final int LARGEST_FILE = 1 << 20;

  /** A text or password key, empty when unset. */
  String text(String key) {
    Object value = config.values().get(key);
    return value instanceof Password secret ? secret.value() : Objects.toString(value, "");
  }

  boolean isSet(String key) {
    return !text(key).isEmpty();
  }

  /** The one of these keys that is set, if any. */
  Optional<String> oneOf(String... keys) {
    List<String> set = Stream.of(keys).filter(this::isSet).toList();
    if (set.size() > 1) {
      throw new KeyException(set.get(1), "Set only one of " + String.join(" and ", set));
    }
    return set.stream().findFirst();
  }

  void needs(String key, String other) {
    if (isSet(key) && !isSet(other)) {
      throw new KeyException(other, key + " is set, so " + other + " is needed too");
    }
  }

  HttpUrl secureUrl(String key) {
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
  HttpUrl url(String key) {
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

  /** The first megabyte of the file that a key names. No credential is larger. */
  byte[] file(String key) {
    String location = text(key);
    if (location.length() > LONGEST_PATH
        || location.contains("-----BEGIN")
        || location.startsWith("eyJ")) {
      // This is a private key or a JWT, which the message below would quote.
      throw new KeyException(key, key + " takes a path, not the content of the file");
    }
    try (InputStream in = Files.newInputStream(Path.of(location))) {
      return in.readNBytes(LARGEST_FILE);
    } catch (IOException | InvalidPathException e) {
      throw new KeyException(
          key,
          "cannot read %s (%s). The file must be on every worker."
              .formatted(location, e.getClass().getSimpleName()));
    }
  }
}
