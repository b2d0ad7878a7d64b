package io.cdfconnect.common.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cdfconnect.common.MockCdf;
import io.cdfconnect.common.config.ConnectionConfig;
import io.cdfconnect.common.validation.Validation;
import io.cdfconnect.emulator.auth.Login;
import io.cdfconnect.emulator.auth.Registration;
import io.cdfconnect.emulator.auth.Registration.Method;
import java.util.Base64;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SecretLoginTest {
  private static final String SECRET = "canary: 8Q/z+%é";

  @RegisterExtension final IssuerFixture issuer = new IssuerFixture();
  private Login login;
  private Registration registration;

  @BeforeEach
  void useASecretThatNeedsEncoding() {
    login = issuer.emulator.addLogin("abc", SECRET, issuer.project.name());
    registration = issuer.emulator.registration("abc");
    issuer.props.put("cdf.auth.client.id", "abc");
    issuer.props.put("cdf.auth.client.secret", SECRET);
  }

  private void logIn(CdfClient client) {
    login.expireTokens();
    issuer.logIn(client);
  }

  @ParameterizedTest
  @CsvSource({"FORM, 0", "BASIC, 1"})
  void theWayThatTheIssuerTakesTheSecretIsFoundOnceAndRemembered(Method method, int refusals) {
    registration.takeOnly(method);
    CdfClient client = issuer.start();

    logIn(client);
    logIn(client);

    assertThat(login.tokensIssued()).isEqualTo(2);
    assertThat(registration.refusals()).isEqualTo(refusals);
  }

  @Test
  void anIssuerThatChangesItsWayIsFollowed() {
    registration.takeOnly(Method.BASIC);
    CdfClient client = issuer.start();
    logIn(client);

    registration.takeOnly(Method.FORM);
    logIn(client);

    assertThat(login.tokensIssued()).isEqualTo(2);
  }

  @Test
  void aRefusedSecretIsTriedEachWayOnceAndShownInNeither() {
    login.refuseEchoingSecret(true);

    assertThatThrownBy(() -> logIn(issuer.start()))
        .isInstanceOf(FatalException.class)
        .hasMessageContaining("[hidden]")
        .hasMessageNotContainingAny(
            "canary", Base64.getEncoder().encodeToString("abc:canar".getBytes(UTF_8)));
    assertThat(registration.refusals()).isEqualTo(2);
  }

  @Test
  void theRealCauseShowsWhenOnlyTheSecondWayRevealsIt() {
    registration.takeOnly(Method.BASIC).requireScope("other");

    assertThat(issuer.errors().get("cdf.auth.scopes")).contains("invalid_scope");
  }

  /** Only the token issuer is called, so the base URL is never reached. */
  @ParameterizedTest
  @CsvSource({
    "https://p001.plink.az-eastus-1.cognitedata.com/, https://az-eastus-1.cognitedata.com/.default",
    "https://westeurope-1.cognitedata.com, https://westeurope-1.cognitedata.com/.default",
    "https://p001.plink.plant.invalid, https://p001.plink.plant.invalid/.default"
  })
  void theDefaultScopeNamesTheClusterWithoutAPrivateLinkPrefix(String baseUrl, String scope)
      throws Exception {
    registration.requireScope(scope);
    issuer.props.put("cdf.base.url", baseUrl);
    Connection connection =
        new ConnectionConfig(Validation.parse(MockCdf.DEFINITION, issuer.props)).connection();

    try (Transport transport = new Transport(connection, "test")) {
      TokenSource.of(connection.login(), transport).current();
    }

    assertThat(login.tokensIssued()).isEqualTo(1);
  }
}
