package io.cdfconnect.common.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.cdfconnect.common.MockCdf;
import io.cdfconnect.common.metrics.Counter;
import io.cdfconnect.common.runtime.TaskRuntime;
import io.cdfconnect.emulator.auth.Registration.Method;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FederatedLoginTest {
  private static final String KEY = "cdf.auth.federated.token.location";
  private static final Duration HOUR = Duration.ofHours(1);

  @RegisterExtension final IssuerFixture issuer = new IssuerFixture();
  private Path file;

  @BeforeEach
  void writeAToken(@TempDir Path folder) throws IOException {
    file =
        Files.writeString(folder.resolve("token"), issuer.registration.federatedToken(HOUR) + "\n");
    issuer.registration.takeOnly(Method.FEDERATED);
    issuer.props.remove("cdf.auth.client.secret");
    issuer.props.put(KEY, file.toString());
  }

  @Test
  void theFileIsReadAgainAtEachRenewal() throws IOException {
    assertThat(issuer.errors()).isEmpty();
    CdfClient client = issuer.start();
    issuer.logIn(client);

    issuer.emulator.addLogin("other", "unused");
    Files.writeString(file, issuer.emulator.registration("other").federatedToken(HOUR));

    assertThatThrownBy(() -> issuer.logIn(client))
        .isInstanceOf(FatalException.class)
        .hasMessageContainingAll("The sub is not", KEY, "system:serviceaccount:kafka:other");
    assertThat(issuer.registration.refusals()).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aRunningTaskWaitsForAMissingOrExpiredTokenToBeReplaced(boolean missing) throws IOException {
    try (TaskRuntime task = new TaskRuntime(MockCdf.DEFINITION, issuer.props)) {
      if (missing) {
        Files.delete(file);
      } else {
        Files.writeString(file, issuer.registration.federatedToken(HOUR.negated()));
      }
      CompletableFuture<Void> call = CompletableFuture.runAsync(() -> issuer.logIn(task.client()));
      await().until(() -> task.metrics().get(Counter.RETRIES) > 0);

      Files.writeString(file, issuer.registration.federatedToken(HOUR));

      assertThat(call).succeedsWithin(Duration.ofMinutes(1));
      assertThat(issuer.registration.refusals()).isZero();
    }
  }

  @Test
  void aFileThatHoldsNoTokenIsNeitherSentNorShown() throws IOException {
    Files.writeString(file, "password=canary.a.b");

    assertThat(issuer.errors()).containsOnlyKeys(KEY);
    assertThat(issuer.errors().get(KEY)).contains("holds no signed JWT").doesNotContain("canary");
    assertThat(issuer.registration.refusals()).isZero();
  }

  @Test
  void aRefusalThatEchoesTheTokenDoesNotShowIt() {
    issuer.project.login().refuseEchoingSecret(true);

    assertThat(issuer.errors().get(KEY))
        .contains("client_assertion=[hidden]")
        .doesNotContain("eyJ");
  }

  @Test
  void twoKindsOfLoginAreRefused() {
    issuer.props.put("cdf.auth.client.secret", "canary");

    assertThat(issuer.errors().get(KEY)).contains("only one of", "cdf.auth.client.secret");
  }
}
