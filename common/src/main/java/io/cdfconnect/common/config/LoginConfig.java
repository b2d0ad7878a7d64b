package io.cdfconnect.common.config;

import static io.cdfconnect.common.config.ConnectionKeys.AUDIENCE;
import static io.cdfconnect.common.config.ConnectionKeys.BASE_URL;
import static io.cdfconnect.common.config.ConnectionKeys.CERTIFICATE;
import static io.cdfconnect.common.config.ConnectionKeys.CERTIFICATE_FILE;
import static io.cdfconnect.common.config.ConnectionKeys.CLIENT_ID;
import static io.cdfconnect.common.config.ConnectionKeys.CLIENT_SECRET;
import static io.cdfconnect.common.config.ConnectionKeys.FEDERATED_TOKEN_FILE;
import static io.cdfconnect.common.config.ConnectionKeys.PRIVATE_KEY;
import static io.cdfconnect.common.config.ConnectionKeys.PRIVATE_KEY_FILE;
import static io.cdfconnect.common.config.ConnectionKeys.PRIVATE_KEY_PASSWORD;
import static io.cdfconnect.common.config.ConnectionKeys.SCOPES;
import static io.cdfconnect.common.config.ConnectionKeys.TOKEN;
import static io.cdfconnect.common.config.ConnectionKeys.TOKEN_URL;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.jwt.SignedJWT;
import io.cdfconnect.common.client.Connection;
import java.text.ParseException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.kafka.common.config.types.Password;

/** Reads the {@code cdf.auth} keys. */
record LoginConfig(KeyReader keys) {
  /** An identity provider knows a cluster only by its public name. */
  private static final Pattern PRIVATE_LINK_PREFIX =
      Pattern.compile(
          "(?<=//)[^./]+\\.plink\\.(?=[^./]+\\.cognitedata\\.com(:\\d+)?$)",
          Pattern.CASE_INSENSITIVE);

  private static final Pattern JWT = Pattern.compile("[\\w-]+\\.[\\w-]+\\.[\\w-]+");

  Connection.Login login() {
    Optional<String> proofKey = proofKey();
    if (!keys.isSet(CERTIFICATE) && !keys.isSet(CERTIFICATE_FILE)) {
      refusePrivateKey();
    }
    if (keys.isSet(TOKEN)) {
      if (proofKey.isPresent() || keys.isSet(CLIENT_ID) || keys.isSet(TOKEN_URL)) {
        throw new KeyException(TOKEN, "set either a fixed token or client credentials, not both");
      }
      return new Connection.FixedToken(new Password(keys.text(TOKEN)));
    }
    for (String key : List.of(CLIENT_ID, credentialKey(), TOKEN_URL)) {
      if (!keys.isSet(key)) {
        throw new KeyException(
            key,
            "The login needs %s, %s and one of %s, %s, %s and %s; or set %s instead"
                .formatted(
                    CLIENT_ID,
                    TOKEN_URL,
                    CLIENT_SECRET,
                    CERTIFICATE,
                    CERTIFICATE_FILE,
                    FEDERATED_TOKEN_FILE,
                    TOKEN));
      }
    }
    return new Connection.ClientCredentials(
        keys.secureUrl(TOKEN_URL),
        keys.text(CLIENT_ID),
        proof(credentialKey()),
        scopes(),
        keys.text(AUDIENCE));
  }

  /** The key that holds or names the credential, and so the one to show a refused login on. */
  String credentialKey() {
    return keys.isSet(TOKEN) ? TOKEN : proofKey().orElse(CLIENT_SECRET);
  }

  private Optional<String> proofKey() {
    return keys.oneOf(CLIENT_SECRET, CERTIFICATE, CERTIFICATE_FILE, FEDERATED_TOKEN_FILE);
  }

  private void refusePrivateKey() {
    for (String key : List.of(PRIVATE_KEY, PRIVATE_KEY_FILE, PRIVATE_KEY_PASSWORD)) {
      if (keys.isSet(key)) {
        throw new KeyException(
            key, "%s goes with %s or %s".formatted(key, CERTIFICATE, CERTIFICATE_FILE));
      }
    }
  }

  /** Reads a certificate or token once, so that a mistake shows before the first login. */
  private Connection.Proof proof(String key) {
    if (key.equals(CLIENT_SECRET)) {
      return new Connection.Secret(new Password(keys.text(key)));
    }
    if (key.equals(FEDERATED_TOKEN_FILE)) {
      readFederatedToken();
      return new Connection.FederatedToken(key, this::readFederatedToken);
    }
    CertificateReader reader = new CertificateReader(keys, key);
    reader.read();
    return new Connection.ClientCertificate(key, reader::read);
  }

  /** Takes nothing but a JWT, so that this key cannot send any other file to the token URL. */
  private SignedJWT readFederatedToken() {
    String text = new String(keys.file(FEDERATED_TOKEN_FILE), UTF_8).strip();
    try {
      if (!JWT.matcher(text).matches()) {
        throw new ParseException("not three parts in base64url", 0);
      }
      return SignedJWT.parse(text);
    } catch (ParseException e) {
      throw new KeyException(
          FEDERATED_TOKEN_FILE, keys.text(FEDERATED_TOKEN_FILE) + " holds no signed JWT");
    }
  }

  private String scopes() {
    String baseUrl = keys.text(BASE_URL).replaceAll("/+$", "");
    String byDefault = PRIVATE_LINK_PREFIX.matcher(baseUrl).replaceFirst("") + "/.default";
    return Objects.requireNonNullElse(keys.config().getString(SCOPES), byDefault)
        .replaceAll("[,\\s]+", " ")
        .strip();
  }
}
