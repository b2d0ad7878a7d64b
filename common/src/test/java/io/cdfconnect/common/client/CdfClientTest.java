package io.cdfconnect.common.client;

import static com.github.tomakehurst.wiremock.client.WireMock.aResponse;
import static com.github.tomakehurst.wiremock.client.WireMock.jsonResponse;
import static com.github.tomakehurst.wiremock.client.WireMock.ok;
import static com.github.tomakehurst.wiremock.client.WireMock.okJson;
import static io.cdfconnect.common.MockCdf.error;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.github.tomakehurst.wiremock.client.ResponseDefinitionBuilder;
import com.github.tomakehurst.wiremock.http.Fault;
import com.github.tomakehurst.wiremock.verification.LoggedRequest;
import io.cdfconnect.common.MockCdf;
import io.cdfconnect.common.json.Json;
import io.cdfconnect.common.metrics.Counter;
import io.cdfconnect.common.runtime.TaskRuntime;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import okhttp3.HttpUrl;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class CdfClientTest {
  @RegisterExtension static final MockCdf cdf = new MockCdf();
  private static final String THINGS = MockCdf.PROJECT + "/things";

  private static CdfRequest write() {
    return CdfRequest.post("/things").json(Json.object().put("name", "pümp"));
  }

  static Stream<ResponseDefinitionBuilder> transientReplies() {
    return Stream.of(
        error(408, "slow"),
        error(429, "busy"),
        error(500, "oops"),
        aResponse().withStatus(502).withBody("<html>Bad gateway</html>"),
        error(503, "down").withHeader("Retry-After", "0"),
        jsonResponse("{\"error\":{\"code\":400,\"missing\":[{\"id\":1}]}}", 503),
        error(409, "locked").withHeader("cdf-is-auto-retryable", "true"),
        jsonResponse("{\"error\":{\"message\":\"locked\",\"isAutoRetryable\":true}}", 409),
        ok("<html>Please sign in</html>"),
        ok(),
        okJson("{\"items\":["),
        aResponse().withFault(Fault.CONNECTION_RESET_BY_PEER),
        aResponse().withFault(Fault.MALFORMED_RESPONSE_CHUNK));
  }

  @ParameterizedTest
  @MethodSource("transientReplies")
  void aTransientFaultIsTriedAgainAndCounted(ResponseDefinitionBuilder fault) {
    cdf.answer(THINGS, fault, okJson("{}"));
    TaskRuntime task = cdf.start();

    task.client().send(write());

    assertThat(cdf.requests(THINGS)).hasSize(2);
    assertThat(task.metrics().get(Counter.RETRIES)).isEqualTo(1);
    assertThat(task.metrics().get(Counter.REQUESTS)).isEqualTo(2);
  }

  @ParameterizedTest
  @CsvSource({
    "403, Forbidden, The login needs timeSeriesAcl:WRITE",
    "404, Project not found, cdf.project",
    "400, Storage quota exceeded, A quota is full",
    "302, Found, Redirects are not followed"
  })
  void aFatalFaultSaysWhatToFix(int status, String message, String advice) {
    cdf.answer(THINGS, error(status, message).withHeader("Location", cdf.url() + "/elsewhere"));
    CdfClient client = cdf.start().client();

    assertThatThrownBy(() -> client.send(write().needing(Capability.write("timeSeriesAcl"))))
        .isInstanceOf(FatalException.class)
        .hasMessageContainingAll(message, advice, "x-request-id req-7");
    assertThat(cdf.requests(THINGS)).hasSize(1);
    assertThat(cdf.requests("/elsewhere")).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {400, 409, 413, 422})
  void aRefusalReachesTheCallerWithItsDetails(int status) {
    cdf.answer(
        THINGS, jsonResponse("{\"error\":{\"message\":\"no\",\"missing\":[{\"id\":7}]}}", status));
    CdfClient client = cdf.start().client();

    assertThatThrownBy(() -> client.send(write()))
        .isInstanceOfSatisfying(
            RefusedException.class,
            e -> assertThat(e.error().details().at("/missing/0/id").asInt()).isEqualTo(7));
  }

  @Test
  void aRequestMayAskToSeeATransientFaultOrToRetryARefusal() {
    cdf.answer(THINGS, error(409, "deadlock"), error(408, "slow"));
    CdfClient client = cdf.start().client();
    CdfRequest request = write().retrying(e -> e.status() == 409).exposing(e -> e.status() == 408);

    assertThatThrownBy(() -> client.send(request))
        .isInstanceOf(RefusedException.class)
        .hasMessageContaining("slow");
    assertThat(cdf.requests(THINGS)).hasSize(2);
  }

  @Test
  void aServerThatNeverAnswersFailsTheCallWhenTheRetryTimeoutRunsOut() {
    cdf.answer(THINGS, okJson("{}").withFixedDelay(60_000));
    CdfClient client =
        cdf.start("cdf.request.timeout.ms", "100", "cdf.retry.timeout.ms", "300").client();

    assertThatThrownBy(() -> client.send(write()))
        .isInstanceOf(FatalException.class)
        .hasMessageContainingAll("cdf.retry.timeout.ms", "no reply", "POST /things");
  }

  @Test
  void anInterruptEndsACallUnderWay() {
    cdf.answer(THINGS, okJson("{}").withFixedDelay(60_000));
    CdfClient client = cdf.start().client();
    AtomicReference<Throwable> ending = new AtomicReference<>();
    Thread caller = new Thread(() -> client.send(write()));
    caller.setUncaughtExceptionHandler((thread, e) -> ending.set(e));
    caller.start();
    await().until(() -> !cdf.requests(THINGS).isEmpty());

    caller.interrupt();

    await().untilAsserted(() -> assertThat(ending.get()).isInstanceOf(CancelledException.class));
  }

  @Test
  void closingEndsAWaitForRetryAfterAndLeavesNoThread() {
    cdf.answer(THINGS, error(429, "busy").withHeader("Retry-After", "500"));
    TaskRuntime task = cdf.start();
    CompletableFuture<Void> call = CompletableFuture.runAsync(() -> task.client().send(write()));
    await().until(() -> task.metrics().get(Counter.RETRIES) == 1);

    task.close();

    assertThatThrownBy(call::join).hasCauseInstanceOf(CancelledException.class);
    assertThat(task.metrics().get(Counter.THROTTLES)).isEqualTo(1);
    await()
        .untilAsserted(
            () ->
                assertThat(Thread.getAllStackTraces().keySet())
                    .noneMatch(t -> t.getName().matches("(cdf-|OkHttp|Okio).*")));
  }

  @ParameterizedTest
  @CsvSource({"gzip, gzip", "none,"})
  void bodiesAreCompressedAsConfigured(String setting, String encoding) {
    cdf.answer(THINGS, okJson("{}"));

    cdf.start("cdf.compression", setting).client().send(write());

    LoggedRequest sent = cdf.requests(THINGS).get(0);
    assertThat(sent.getHeader("Content-Encoding")).isEqualTo(encoding);
    assertThat(new String(sent.getBody(), UTF_8)).isEqualTo("{\"name\":\"pümp\"}");
  }

  @Test
  void aNameIsOnePathSegmentWhateverItHolds() {
    assertThat(
            CdfRequest.get("/raw/{}/rows", "a/b?c#d%2F \"+;\n${x}")
                .url(HttpUrl.get(cdf.url()), "plant")
                .encodedPath())
        .isEqualTo(MockCdf.PROJECT + "/raw/a%2Fb%3Fc%23d%252F%20%22%2B%3B%0A%24%7Bx%7D/rows");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", ".", "..", "half\uD83D"})
  void aNameThatAUrlWouldChangeIsRefused(String name) {
    assertThatThrownBy(() -> CdfRequest.get("/raw/{}", name))
        .isInstanceOf(IllegalArgumentException.class);
  }

  @Test
  void theClockFollowsCdf() {
    cdf.answer(THINGS, okJson("{}").withHeader("Date", "Tue, 01 Jan 2030 00:00:00 GMT"));
    CdfClient client = cdf.start().client();

    client.send(write());

    assertThat(Instant.ofEpochMilli(client.now()))
        .isBetween("2030-01-01T00:00:00Z", "2030-01-01T01:00:00Z");
  }
}
