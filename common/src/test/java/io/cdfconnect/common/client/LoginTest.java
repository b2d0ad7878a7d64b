package io.cdfconnect.common.client;

import static com.github.tomakehurst.wiremock.client.WireMock.aResponse;
import static com.github.tomakehurst.wiremock.client.WireMock.jsonResponse;
import static com.github.tomakehurst.wiremock.client.WireMock.ok;
import static com.github.tomakehurst.wiremock.client.WireMock.okJson;
import static io.cdfconnect.common.MockCdf.error;
import static io.cdfconnect.common.MockCdf.token;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.github.tomakehurst.wiremock.verification.LoggedRequest;
import io.cdfconnect.common.MockCdf;
import io.cdfconnect.common.json.Json;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class LoginTest {
  @RegisterExtension static final MockCdf cdf = new MockCdf();
  private static final String THINGS = MockCdf.PROJECT + "/things";

  private static void read(CdfClient client) {
    client.send(CdfRequest.get("/things"));
  }

  private static List<String> tokensSent() {
    return cdf.requests(THINGS).stream()
        .map(r -> r.getHeader("Authorization").substring(7))
        .toList();
  }

  @Test
  void allThreadsShareOneToken() throws InterruptedException {
    cdf.answer(THINGS, okJson("{}"));
    CdfClient client = cdf.start().client();
    List<Thread> threads =
        IntStream.range(0, 12).mapToObj(i -> new Thread(() -> read(client))).toList();

    threads.forEach(Thread::start);
    for (Thread thread : threads) {
      thread.join();
    }

    assertThat(tokensSent()).hasSize(12).containsOnly("first-token");
    assertThat(cdf.requests(MockCdf.TOKEN))
        .singleElement()
        .extracting(LoggedRequest::getBodyAsString)
        .asString()
        .contains(
            "grant_type=client_credentials",
            "scope=" + URLEncoder.encode(cdf.url() + "/.default", UTF_8));
  }

  @Test
  void emptyScopesSendNone() {
    cdf.answer(THINGS, okJson("{}"));

    read(cdf.start("cdf.auth.scopes", "", "cdf.auth.audience", "fusion").client());

    assertThat(cdf.requests(MockCdf.TOKEN).get(0).getBodyAsString())
        .contains("audience=fusion")
        .doesNotContain("scope");
  }

  @Test
  void aTokenIsRenewedWithoutWaitingForA401() {
    cdf.answer(MockCdf.TOKEN, token("short-token", "\"1\""), token("second-token", 3600));
    cdf.answer(THINGS, okJson("{}"));
    CdfClient client = cdf.start().client();

    await()
        .untilAsserted(
            () -> {
              read(client);
              assertThat(tokensSent()).contains("second-token");
            });
    assertThat(cdf.requests(MockCdf.TOKEN)).hasSize(2);
  }

  @Test
  void aTokenFallsDueBeforeItExpires() {
    Token token = new Token("t", Duration.ofSeconds(3));

    await().pollInterval(Duration.ofMillis(10)).until(token::due);

    assertThat(token.expired()).isFalse();
  }

  @Test
  void a401GetsOneNewTokenAndThenFails() {
    cdf.answer(MockCdf.TOKEN, token("first-token", 3600), token("second-token", 3600));
    cdf.answer(THINGS, error(401, "Bearer second-token is not valid"));
    CdfClient client = cdf.start().client();

    assertThatThrownBy(() -> read(client))
        .isInstanceOf(FatalException.class)
        .hasMessageContaining("Bearer [hidden] is not valid");
    assertThat(tokensSent()).containsExactly("first-token", "second-token");
  }

  @Test
  void aTokenThatExpiresAgainDuringAnOutageIsRenewedAgain() {
    cdf.answer(
        THINGS, error(401, "expired"), error(503, "down"), error(401, "expired"), okJson("{}"));

    read(cdf.start().client());

    assertThat(cdf.requests(MockCdf.TOKEN)).hasSize(3);
  }

  @Test
  void anIssuerThatIsDownIsWaitedFor() {
    cdf.answer(MockCdf.TOKEN, aResponse().withStatus(503), ok("<html>"), token("late-token", 3600));
    cdf.answer(THINGS, okJson("{}"));

    read(cdf.start().client());

    assertThat(tokensSent()).containsExactly("late-token");
  }

  @Test
  void aRefusalThatEchoesTheSecretDoesNotShowIt() {
    String echo =
        "bad secret " + MockCdf.SECRET + " in " + URLEncoder.encode(MockCdf.SECRET, UTF_8);
    cdf.answer(
        MockCdf.TOKEN,
        jsonResponse(
            Json.object().put("error", "invalid_client").put("error_description", echo).toString(),
            401));
    CdfClient client = cdf.start().client();

    assertThatThrownBy(() -> read(client))
        .isInstanceOf(FatalException.class)
        .hasMessageContainingAll(
            "invalid_client bad secret [hidden] in [hidden]", "cdf.auth.client.secret")
        .hasNoCause();
  }

  @Test
  void anOutageOnTheSecondWayIsWaitedForAndKeepsTheFirstAnswerInView() {
    cdf.answer(
        MockCdf.TOKEN,
        jsonResponse("{\"error\":\"invalid_client\"}", 401),
        aResponse().withStatus(503));
    CdfClient client = cdf.start("cdf.retry.timeout.ms", "0").client();

    assertThatThrownBy(() -> read(client))
        .hasMessageContainingAll(
            "cdf.retry.timeout.ms", "401 invalid_client", "Basic header: HTTP 503");
  }

  @Test
  void theSecretFollowsNoRedirect() {
    cdf.answer(
        MockCdf.TOKEN,
        aResponse().withStatus(307).withHeader("Location", cdf.url() + "/elsewhere"));
    CdfClient client = cdf.start().client();

    assertThatThrownBy(() -> read(client)).hasMessageContaining("cdf.auth.token.url");
    assertThat(cdf.requests("/elsewhere")).isEmpty();
  }

  @Test
  void aFixedTokenIsSentOnceAndNeverRenewed() {
    cdf.answer(THINGS, error(401, "expired"));
    CdfClient client =
        cdf.start(
                "cdf.auth.token",
                "fixed-token",
                "cdf.auth.client.id",
                null,
                "cdf.auth.client.secret",
                null,
                "cdf.auth.token.url",
                null)
            .client();

    assertThatThrownBy(() -> read(client)).isInstanceOf(FatalException.class);
    assertThat(tokensSent()).containsExactly("fixed-token");
  }
}
