package io.cdfconnect.emulator;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.cdfconnect.emulator.api.Reply;
import io.cdfconnect.emulator.auth.Login;
import io.cdfconnect.emulator.control.Fault;
import io.cdfconnect.emulator.control.Faults;
import io.cdfconnect.emulator.control.Writes;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.http.HttpRequest;
import java.time.Duration;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class GatewayTest {
  private static final String EVENT = "{'items':[{'type':'alarm'}]}";

  @RegisterExtension final Cdf cdf = new Cdf();
  private final EmulatedProject project = cdf.project;

  private Reply token(String form, String... headers) {
    HttpRequest.Builder request =
        cdf.at("/oauth2/token")
            .header("content-type", "application/x-www-form-urlencoded")
            .POST(HttpRequest.BodyPublishers.ofString("grant_type=client_credentials" + form));
    return Cdf.send(headers.length == 0 ? request : request.headers(headers));
  }

  private int statusWith(Reply token) {
    return Cdf.send(
            cdf.request("/events", EVENT)
                .setHeader("authorization", "Bearer " + token.tree().path("access_token").asText()))
        .status();
  }

  @Test
  void tokensComeByFormOrBasicAndStopWorkingWhenExpired() {
    Login login = cdf.emulator.addLogin("me", "a+b", "plant");
    Reply byForm = token("&client_id=me&client_secret=a%2Bb");
    Reply byBasic =
        token(
            "",
            "authorization",
            "Basic " + Base64.getEncoder().encodeToString("me:a%2Bb".getBytes(UTF_8)));
    assertThat(List.of(statusWith(byForm), statusWith(byBasic))).containsOnly(201);
    assertThat(token("&client_id=me&client_secret=wrong").status()).isEqualTo(401);

    login.expireTokens();
    assertThat(statusWith(byForm)).isEqualTo(401);
    login.tokenLifetime(Duration.ZERO);
    assertThat(statusWith(token("&client_id=me&client_secret=a%2Bb"))).isEqualTo(401);
  }

  @Test
  void theIssuerFailsForOneClientIdOnly() {
    cdf.emulator.addLogin("down", "s", "plant").faults().add(Fault.status(503));
    cdf.emulator.addLogin("loud", "canary", "plant").refuseEchoingSecret(true);
    assertThat(token("&client_id=down&client_secret=s").status()).isEqualTo(503);
    assertThat(token("&client_id=loud&client_secret=canary").text()).contains("canary");
    assertThat(token("&client_id=plant-client&client_secret=plant-secret").status()).isEqualTo(200);
  }

  @Test
  void aLoginReachesOnlyItsProjectsAndCapabilities() {
    cdf.emulator.project("other");
    assertThat(statusWith(token("&client_id=other-client&client_secret=other-secret")))
        .isEqualTo(401);

    HttpRequest.Builder inspect =
        cdf.at("/api/v1/token/inspect")
            .header("authorization", "Bearer " + project.login().fixedToken());
    project.login().deny("eventsAcl:WRITE");
    assertThat(cdf.http("/events", EVENT).status()).isEqualTo(403);
    assertThat(Cdf.send(inspect).tree().findPath("eventsAcl").path("actions"))
        .isEqualTo(Cdf.json("['READ']"));

    project.login().grantAll().denyInspection();
    assertThat(Cdf.send(inspect).status()).isEqualTo(403);
    assertThat(cdf.http("/events", EVENT).status()).isEqualTo(201);
  }

  @Test
  void repliesCarryARequestIdAndTheProjectsClock() {
    project.clock().freeze();
    project.clock().advance(Duration.ofDays(4));
    Reply reply = cdf.http("/events", EVENT);
    assertThat(reply.headers()).containsKey("x-request-id");
    assertThat(
            ZonedDateTime.parse(reply.headers().get("date"), DateTimeFormatter.RFC_1123_DATE_TIME)
                .toEpochSecond())
        .isEqualTo(project.clock().now() / 1000);
    assertThat(reply.tree().findPath("createdTime").asLong()).isEqualTo(project.clock().now());
    assertThat(cdf.emulator.newProject().clock().now())
        .isLessThan(project.clock().now() - 86_400_000);
  }

  @Test
  void theSizeLimitCountsBytesBeforeCompression() throws IOException {
    assertThat(gzipped(Cdf.quoted(EVENT)).status()).isEqualTo(201);
    assertThat(gzipped(Cdf.quoted(EVENT) + " ".repeat(10_000_000)).status()).isEqualTo(413);
  }

  private Reply gzipped(String body) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream gzip = new GZIPOutputStream(bytes)) {
      gzip.write(body.getBytes(UTF_8));
    }
    // A stream of unknown length is sent in chunks.
    return Cdf.send(
        cdf.request("/events", "")
            .header("content-encoding", "gzip")
            .POST(
                HttpRequest.BodyPublishers.ofInputStream(
                    () -> new ByteArrayInputStream(bytes.toByteArray()))));
  }

  @Test
  void aFaultStrikesOnlyTheCallsItSelects() {
    project.faults().add(Fault.status(429).retryAfter(2).on("/events").after(1).times(2));
    assertThat(cdf.http("/events/list", "{}").status()).isEqualTo(200);
    List<Reply> replies = IntStream.range(0, 4).mapToObj(i -> cdf.http("/events", EVENT)).toList();
    assertThat(replies).extracting(Reply::status).containsExactly(201, 429, 429, 201);
    assertThat(replies.get(1).headers()).containsEntry("retry-after", "2");
    assertThat(project.count("events")).isEqualTo(2);
    assertThat(project.stats("/events").statuses()).isEqualTo(Map.of(201, 2L, 429, 2L));
    assertThat(project.stats("/events").items()).isEqualTo(2);
  }

  @Test
  void theSameSeedFailsTheSameCalls() {
    project.faults().add(Fault.status(503).share(0.5));
    Supplier<List<Integer>> run =
        () -> {
          project.faults().seed(7);
          return IntStream.range(0, 20).mapToObj(i -> cdf.http("/events", EVENT).status()).toList();
        };
    assertThat(run.get()).contains(201, 503).isEqualTo(run.get());
  }

  @Test
  void aBrokenConnectionMayOrMayNotHaveWritten() {
    Map<Fault, Integer> written = Map.of(Fault.reset(), 0, Fault.lostReply(), 1, Fault.cutOff(), 1);
    written.forEach(
        (fault, added) -> {
          long before = project.count("events");
          project.faults().add(fault.times(1));
          assertThatThrownBy(() -> cdf.http("/events", EVENT))
              .hasCauseInstanceOf(IOException.class);
          assertThat(project.count("events")).isEqualTo(before + added);
        });
  }

  @Test
  void aHangLastsUntilItIsRemoved() {
    Faults.Active hang = project.faults().add(Fault.hang());
    CompletableFuture<Reply> call = Cdf.sendAsync(cdf.request("/events", EVENT));
    await().until(() -> hang.hits() == 1);
    assertThat(call).isNotDone();
    hang.close();
    assertThatThrownBy(call::join).hasCauseInstanceOf(IOException.class);
  }

  @Test
  void faultsCanDependOnContentAndPageSize() {
    project.faults().add(Fault.refuse("bad-één"));
    project.faults().add(Fault.timeoutAbove(10));
    Reply refusal = cdf.http("/events", "{'items':[{'type':'ok'},{'type':'bad-één'}]}");
    assertThat(refusal.status()).isEqualTo(400);
    assertThat(refusal.text()).doesNotContain("bad-");
    assertThat(cdf.http("/events/list", "{'limit':11}").status()).isEqualTo(408);
    assertThat(cdf.http("/events/list", "{'limit':10}").status()).isEqualTo(200);
  }

  @Test
  void callsPastTheConcurrencyBudgetAreThrottled() {
    project.limits().enforce();
    project.behaviour().latency(Duration.ofMinutes(10));
    List<CompletableFuture<Reply>> calls =
        IntStream.range(0, 7)
            .mapToObj(i -> Cdf.sendAsync(cdf.request("/models/instances", "{'items':[]}")))
            .toList();
    await()
        .atMost(Duration.ofMinutes(1))
        .until(() -> calls.stream().filter(CompletableFuture::isDone).count() == 3);
    assertThat(project.stats("/models/instances").statuses()).isEqualTo(Map.of(429, 3L));
    assertThat(project.stats("/models/instances").peakConcurrency()).isGreaterThan(4);
  }

  @Test
  void benchmarkModeChecksAndCountsButKeepsNothing() {
    List<String> heard = new ArrayList<>();
    project.writes().listen((kind, id, time) -> heard.add(kind + " " + id + " " + time));
    project.behaviour().keepWrites(false);
    cdf.post("/timeseries", "{'items':[{'externalId':'t'}]}");
    cdf.post(
        "/timeseries/data",
        "{'items':[{'externalId':'t','datapoints':[{'timestamp':5,'value':1}]}]}");
    cdf.refused(
        400,
        "/timeseries/data",
        "{'items':[{'externalId':'t','datapoints':[{'timestamp':5,'value':'x'}]}]}");
    assertThat(heard).containsExactly("DATAPOINT t 5");
    assertThat(project.writes().count(Writes.Kind.DATAPOINT)).isEqualTo(1);
    assertThat(project.count("datapoints")).isZero();
  }
}
