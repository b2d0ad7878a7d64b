package io.cdfconnect.common.config;

import static org.apache.kafka.common.config.ConfigDef.Importance.HIGH;
import static org.apache.kafka.common.config.ConfigDef.Importance.LOW;
import static org.apache.kafka.common.config.ConfigDef.Type.BOOLEAN;
import static org.apache.kafka.common.config.ConfigDef.Type.INT;
import static org.apache.kafka.common.config.ConfigDef.Type.LONG;
import static org.apache.kafka.common.config.ConfigDef.Type.PASSWORD;
import static org.apache.kafka.common.config.ConfigDef.Type.STRING;

import io.cdfconnect.common.client.Budget;
import io.cdfconnect.common.client.CdfRequest;
import org.apache.kafka.common.config.ConfigDef;

/** The keys that every connector has. {@link ConnectionConfig} reads them. */
public final class ConnectionKeys {
  public static final String BASE_URL = "cdf.base.url";
  public static final String PROJECT = "cdf.project";
  public static final String CLIENT_ID = "cdf.auth.client.id";
  public static final String CLIENT_SECRET = "cdf.auth.client.secret";
  public static final String CERTIFICATE = "cdf.auth.certificate";
  public static final String CERTIFICATE_FILE = "cdf.auth.certificate.location";
  public static final String PRIVATE_KEY = "cdf.auth.private.key";
  public static final String PRIVATE_KEY_FILE = "cdf.auth.private.key.location";
  public static final String PRIVATE_KEY_PASSWORD = "cdf.auth.private.key.password";
  public static final String FEDERATED_TOKEN_FILE = "cdf.auth.federated.token.location";
  public static final String TOKEN_URL = "cdf.auth.token.url";
  public static final String SCOPES = "cdf.auth.scopes";
  public static final String AUDIENCE = "cdf.auth.audience";
  public static final String TOKEN = "cdf.auth.token";
  public static final String ALLOW_HTTP = "cdf.allow.insecure.http";
  public static final String PROXY_URL = "cdf.proxy.url";
  public static final String PROXY_USERNAME = "cdf.proxy.username";
  public static final String PROXY_PASSWORD = "cdf.proxy.password";
  public static final String TRUSTSTORE = "cdf.ssl.truststore.location";
  public static final String TRUSTSTORE_PASSWORD = "cdf.ssl.truststore.password";
  public static final String TRUSTSTORE_TYPE = "cdf.ssl.truststore.type";
  public static final String REQUEST_TIMEOUT = "cdf.request.timeout.ms";
  public static final String RETRY_TIMEOUT = "cdf.retry.timeout.ms";
  public static final String MAX_CONCURRENT = "cdf.max.concurrent.requests";
  public static final String COMPRESSION = "cdf.compression";
  public static final String EXTRACTION_PIPELINE = "cdf.extraction.pipeline";

  enum Compression {
    GZIP,
    NONE
  }

  private ConnectionKeys() {}

  /** The connector's main budget gives the default concurrency. */
  public static ConfigDef define(Budget budget) {
    ConfigDef def = new ConfigDef();
    project(new KeyGroup(def, "CDF connection"));
    withoutSecret(new KeyGroup(def, "Login without a secret"));
    network(new KeyGroup(def, "Network"));
    requests(new KeyGroup(def, "Requests"), budget);
    return def;
  }

  private static void project(KeyGroup group) {
    group
        .key(BASE_URL, STRING, "Base URL")
        .required()
        .define("The address of the CDF cluster, such as `https://westeurope-1.cognitedata.com`.");
    group
        .key(PROJECT, STRING, "Project")
        .required()
        .check(new Parsed("", CdfRequest::requireSegment))
        .define("The name of the CDF project.");
    group
        .key(CLIENT_ID, STRING, "Client id")
        .importance(HIGH)
        .define(
            "The OAuth2 client id. It goes with the token URL, and with a secret, a certificate or a federated token.");
    group
        .key(CLIENT_SECRET, PASSWORD, "Client secret")
        .importance(HIGH)
        .define("The OAuth2 client secret. Best read through a config provider.");
    group
        .key(TOKEN_URL, STRING, "Token URL")
        .importance(HIGH)
        .define("The identity provider's token endpoint.");
    group
        .key(SCOPES, STRING, "Scopes")
        .define(
            "OAuth2 scopes, divided by spaces or commas. Unset means `<base url>/.default`,"
                + " without a Private Link prefix; empty sends none.");
    group
        .key(AUDIENCE, STRING, "Audience")
        .importance(LOW)
        .define("The OAuth2 audience, for identity providers that ask for one.");
    group
        .key(TOKEN, PASSWORD, "Fixed token")
        .importance(LOW)
        .define("A bearer token to use instead of client credentials. It is never renewed.");
    group
        .key(EXTRACTION_PIPELINE, STRING, "Extraction pipeline")
        .importance(LOW)
        .define(
            "The external id of a CDF extraction pipeline that is told `seen` every minute,"
                + " and `failure` when a task fails.");
  }

  private static void withoutSecret(KeyGroup group) {
    group
        .key(CERTIFICATE_FILE, STRING, "Certificate file")
        .define(
            "A PEM or PKCS#12 file on every worker with the client certificate and, unless it is given separately, its RSA key. The file is read again at each renewal.");
    group
        .key(CERTIFICATE, PASSWORD, "Certificate")
        .define(
            "The content of the certificate file, for use with a config provider: PEM text, or PKCS#12 in base64.");
    group
        .key(PRIVATE_KEY_FILE, STRING, "Private key file")
        .importance(LOW)
        .define("A PEM file with the private key, if the certificate comes without it.");
    group
        .key(PRIVATE_KEY, PASSWORD, "Private key")
        .importance(LOW)
        .define("The content of the private key file, for use with a config provider.");
    group
        .key(PRIVATE_KEY_PASSWORD, PASSWORD, "Private key password")
        .importance(LOW)
        .define("The password of an encrypted PEM key or of a PKCS#12 store.");
    group
        .key(FEDERATED_TOKEN_FILE, STRING, "Federated token file")
        .define(
            "A file on every worker with a JWT that the identity provider trusts, as Kubernetes workload identity writes it. The file is read again at each renewal.");
  }

  private static void network(KeyGroup group) {
    group
        .key(PROXY_URL, STRING, "Proxy URL")
        .importance(LOW)
        .define("An HTTP proxy for CDF and the token URL, such as `http://proxy:3128`.");
    group
        .key(PROXY_USERNAME, STRING, "Proxy username")
        .importance(LOW)
        .define("The user for Basic authentication at the proxy.");
    group
        .key(PROXY_PASSWORD, PASSWORD, "Proxy password")
        .importance(LOW)
        .define("The password for Basic authentication at the proxy.");
    group
        .key(TRUSTSTORE, STRING, "Truststore")
        .importance(LOW)
        .define("A file on every worker with the CAs to trust, in place of the JVM's own.");
    group
        .key(TRUSTSTORE_PASSWORD, PASSWORD, "Truststore password")
        .importance(LOW)
        .define("The password of a JKS or PKCS12 truststore.");
    group
        .key(TRUSTSTORE_TYPE, STRING, "Truststore type")
        .importance(LOW)
        .byDefault("JKS")
        .oneOf(Choices.of("JKS", "PKCS12", "PEM"))
        .define("The format of the truststore.");
    group
        .key(ALLOW_HTTP, BOOLEAN, "Allow plain HTTP")
        .importance(LOW)
        .byDefault(false)
        .define(
            "Allows `http://` beyond loopback for the base and token URLs, which sends the"
                + " secret and tokens unencrypted.");
  }

  private static void requests(KeyGroup group, Budget budget) {
    group
        .key(MAX_CONCURRENT, INT, "Concurrent requests")
        .byDefault(budget.concurrency())
        .atLeast(1)
        .define(
            "The most requests under way at once, for the whole connector. Tasks share it, with"
                + " at least one each. It is lowered while CDF answers 429.");
    group
        .key(REQUEST_TIMEOUT, LONG, "Request timeout (ms)")
        .importance(LOW)
        .byDefault(60_000L)
        .atLeast(1)
        .define("How long one request may take before it is tried again.");
    group
        .key(RETRY_TIMEOUT, LONG, "Retry timeout (ms)")
        .byDefault(-1L)
        .atLeast(-1)
        .define(
            "How long a transient fault is retried before the task fails; -1 for no end."
                + " Connect does not restart a failed task.");
    group
        .choice(COMPRESSION, "Compression", Compression.GZIP)
        .importance(LOW)
        .define("How request bodies are compressed.");
  }
}
