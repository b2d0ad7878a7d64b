package io.cdfconnect.it;

import static org.assertj.core.api.Assertions.assertThat;

import io.cdfconnect.emulator.auth.Registration;
import io.cdfconnect.emulator.auth.Registration.Method;
import io.cdfconnect.it.harness.Stack;
import io.cdfconnect.sandbox.client.ConnectorConfig;
import io.cdfconnect.sandbox.io.Disk;
import java.io.StringWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import okhttp3.tls.HeldCertificate;
import org.bouncycastle.jce.provider.BouncyCastleProvider;
import org.bouncycastle.openssl.PKCS8Generator;
import org.bouncycastle.openssl.jcajce.JcaPEMWriter;
import org.bouncycastle.openssl.jcajce.JcaPKCS8Generator;
import org.bouncycastle.openssl.jcajce.JceOpenSSLPKCS8EncryptorBuilder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

class LoginIT {
  private static final String SECRET = "cdf.auth.client.secret";
  private static final String PASSWORD = "canary-password";

  @RegisterExtension final Stack stack = new Stack();

  @Test
  void dataFlowsWithACertificateAndAFederatedTokenAndNoSecret(@TempDir Path folder)
      throws Exception {
    HeldCertificate held = new HeldCertificate.Builder().rsa2048().build();
    Registration registration =
        stack
            .sandbox()
            .emulator()
            .registration(stack.cdf().login().clientId())
            .takeOnly(Method.CERTIFICATE, Method.FEDERATED)
            .addCertificate(held.certificatePem());
    String token = registration.federatedToken(Duration.ofHours(1));
    String key = encryptedKey(held);
    stack.cdf().post("/timeseries", "{\"items\":[{\"externalId\":\"flow\"}]}");
    ConnectorConfig sink =
        stack
            .sink("Datapoints", stack.topic("in", 1))
            .without(SECRET)
            .with("cdf.auth.certificate", held.certificatePem() + key)
            .with("cdf.auth.private.key.password", PASSWORD);
    ConnectorConfig source =
        stack
            .source("Datapoints", stack.topic("out", 1))
            .without(SECRET)
            .with("cdf.auth.federated.token.location", Disk.write(folder.resolve("token"), token))
            .with("cdf.subscription", "flows")
            .with("cdf.time.series", "flow");
    stack.start(sink, source);
    stack.kafka().consume(stack.name("heartbeats"), 1);

    stack.cdf().login().expireTokens();
    stack
        .kafka()
        .produce(
            sink.get("topics"),
            List.of("{\"externalId\":\"flow\",\"timestamp\":1766000000000,\"value\":1}"));

    assertThat(stack.kafka().consume(source.get("kafka.topic"), 1)).hasSize(1);
    assertThat(registration.refusals()).isZero();
    assertThat(stack.log() + stack.connect().validationReply(sink))
        .doesNotContain(PASSWORD, token, key.lines().toList().get(5));
  }

  @Test
  void anUnsetVariableIsNamedInTheConnectorsStatus() {
    ConnectorConfig sink = stack.example("raw-sink").with(SECRET, "${env:CDF_UNSET}");

    assertThat(stack.startAndAwaitFailure(sink)).contains(SECRET + " still holds ${env:CDF_UNSET}");
  }

  /** An encrypted key shows that the ciphers load inside the plugin's class loader. */
  private static String encryptedKey(HeldCertificate held) throws Exception {
    StringWriter text = new StringWriter();
    try (JcaPEMWriter writer = new JcaPEMWriter(text)) {
      writer.writeObject(
          new JcaPKCS8Generator(
              held.keyPair().getPrivate(),
              new JceOpenSSLPKCS8EncryptorBuilder(PKCS8Generator.DES3_CBC)
                  .setProvider(new BouncyCastleProvider())
                  .setPassword(PASSWORD.toCharArray())
                  .build()));
    }
    return text.toString();
  }
}
