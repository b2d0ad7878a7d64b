package io.cdfconnect.common.client;

import static com.github.tomakehurst.wiremock.client.WireMock.okJson;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import io.cdfconnect.common.MockCdf;
import io.cdfconnect.common.json.Json;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import okhttp3.Credentials;
import okhttp3.tls.HandshakeCertificates;
import okhttp3.tls.HeldCertificate;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ProxyAndTlsTest {
  @RegisterExtension static final MockCdf cdf = new MockCdf();
  private static final String LOGIN = Credentials.basic("plant", "proxy-secret");
  private static final HeldCertificate CA =
      new HeldCertificate.Builder().certificateAuthority(0).build();

  @TempDir Path folder;
  private HttpsServer server;
  private final List<Headers> received = new CopyOnWriteArrayList<>();

  @BeforeEach
  void startTlsServer() throws IOException {
    HeldCertificate leaf =
        new HeldCertificate.Builder().addSubjectAlternativeName("127.0.0.1").signedBy(CA).build();
    server = HttpsServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.setHttpsConfigurator(
        new HttpsConfigurator(
            new HandshakeCertificates.Builder().heldCertificate(leaf).build().sslContext()));
    server.createContext(
        "/",
        exchange -> {
          received.add(exchange.getRequestHeaders());
          exchange.getRequestBody().readAllBytes();
          byte[] body = "{\"access_token\":\"tls-token\"}".getBytes(UTF_8);
          exchange.sendResponseHeaders(200, body.length);
          exchange.getResponseBody().write(body);
          exchange.close();
        });
    server.start();
  }

  @AfterEach
  void stopTlsServer() {
    server.stop(0);
  }

  private int port() {
    return server.getAddress().getPort();
  }

  private void call(String base, String... more) {
    Stream<String> urls = Stream.of("cdf.base.url", base, "cdf.auth.token.url", base + "/token");
    cdf.start(Stream.concat(urls, Stream.of(more)).toArray(String[]::new))
        .client()
        .send(CdfRequest.post("/things").json(Json.object()));
  }

  private void callTls(String host, String... more) throws IOException {
    Path pem = Files.writeString(folder.resolve("ca.pem"), CA.certificatePem());
    Stream<String> trust =
        Stream.of("cdf.ssl.truststore.location", pem.toString(), "cdf.ssl.truststore.type", "PEM");
    call(
        "https://" + host + ":" + port(),
        Stream.concat(trust, Stream.of(more)).toArray(String[]::new));
  }

  private static String[] through(LocalProxy proxy, String password) {
    return new String[] {
      "cdf.proxy.url", proxy.url(), "cdf.proxy.username", "plant", "cdf.proxy.password", password
    };
  }

  @ParameterizedTest
  @ValueSource(strings = {"JKS", "PKCS12"})
  void aPrivateCaIsTrustedFromAKeyStore(String type) throws Exception {
    KeyStore store = KeyStore.getInstance(type);
    store.load(null, null);
    store.setCertificateEntry("ca", CA.certificate());
    Path file = folder.resolve("truststore");
    try (OutputStream out = Files.newOutputStream(file)) {
      store.store(out, "changeit".toCharArray());
    }

    call(
        "https://127.0.0.1:" + port(),
        "cdf.ssl.truststore.location",
        file.toString(),
        "cdf.ssl.truststore.type",
        type,
        "cdf.ssl.truststore.password",
        "changeit");

    assertThat(received.get(1).getFirst("Authorization")).isEqualTo("Bearer tls-token");
  }

  @Test
  void anUnknownCaIsFatalAndNothingIsSent() {
    assertThatThrownBy(() -> call("https://127.0.0.1:" + port()))
        .isInstanceOf(FatalException.class)
        .hasMessageContainingAll("not trusted", "cdf.ssl.truststore.location");
    assertThat(received).isEmpty();
  }

  @Test
  void aCertificateForAnotherHostIsFatal() {
    assertThatThrownBy(() -> callTls("localhost"))
        .isInstanceOf(FatalException.class)
        .hasMessageContaining("not trusted");
    assertThat(received).isEmpty();
  }

  @Test
  void tlsPassesThroughTheProxyAndItsLoginStaysThere() throws IOException {
    try (LocalProxy proxy = new LocalProxy(port(), LOGIN)) {
      callTls("127.0.0.1", through(proxy, "proxy-secret"));

      assertThat(proxy.admitted).containsOnly("CONNECT 127.0.0.1:" + port() + " HTTP/1.1");
      assertThat(received)
          .hasSize(2)
          .noneMatch(headers -> headers.containsKey("Proxy-Authorization"));
    }
  }

  @Test
  void plainHttpPassesThroughTheProxy() throws IOException {
    cdf.answer(MockCdf.PROJECT + "/things", okJson("{}"));
    try (LocalProxy proxy = new LocalProxy(cdf.server.port(), LOGIN)) {
      call(cdf.url(), through(proxy, "proxy-secret"));

      assertThat(proxy.admitted).contains("POST " + cdf.url() + "/token HTTP/1.1");
    }
  }

  @Test
  void aRefusedProxyLoginIsFatal() throws IOException {
    try (LocalProxy proxy = new LocalProxy(port(), LOGIN)) {
      assertThatThrownBy(() -> callTls("127.0.0.1", through(proxy, "wrong")))
          .isInstanceOf(FatalException.class)
          .hasMessageContaining("cdf.proxy.password");
      assertThatThrownBy(() -> callTls("127.0.0.1", "cdf.proxy.url", proxy.url()))
          .isInstanceOf(FatalException.class)
          .hasMessageContaining("407");
      assertThatThrownBy(() -> call(cdf.url(), "cdf.proxy.url", proxy.url()))
          .isInstanceOf(FatalException.class)
          .hasMessageContaining("407");
    }
  }
}
