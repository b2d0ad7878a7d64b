package io.cdfconnect.emulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cdfconnect.emulator.api.Reply;
import java.net.URI;
import java.net.http.HttpRequest;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class ControlApiTest {
  private static final String EVENT = "{'items':[{'type':'alarm'}]}";

  @RegisterExtension final Cdf cdf = new Cdf();

  private Reply control(String method, String path, String body) {
    return Cdf.send(
        cdf.at("/emulator" + path)
            .header("content-type", "application/json")
            .method(method, HttpRequest.BodyPublishers.ofString(Cdf.quoted(body))));
  }

  @Test
  void aProjectIsCreatedSeededAndReadWithoutALogin() {
    assertThat(control("PUT", "/projects/mine", "").tree().path("cdf.auth.client.id").asText())
        .isEqualTo("mine-client");
    assertThat(control("POST", "/projects/mine/api/events", EVENT).status()).isEqualTo(201);
    assertThat(control("GET", "/projects/mine/api/events?limit=5", "").tree().path("items"))
        .hasSize(1);
    assertThat(control("GET", "/projects/mine", "").tree().at("/holds/events").asInt())
        .isEqualTo(1);
  }

  @Test
  void faultsSettingsAndStatisticsWorkOverHttp() {
    control(
        "POST",
        "/projects/plant/faults",
        "{'fault':'status','status':502,'on':'/events','times':1}");
    control("POST", "/projects/plant/settings", "{'advanceClockMs':86400000,'listLagMs':7}");
    assertThat(cdf.http("/events", EVENT).status()).isEqualTo(502);
    control("POST", "/logins/plant-client/settings", "{'deny':['eventsAcl:WRITE']}");
    assertThat(cdf.http("/events", EVENT).status()).isEqualTo(403);

    assertThat(
            control("GET", "/projects/plant/stats", "")
                .tree()
                .path("POST /events")
                .path("statuses"))
        .isEqualTo(Cdf.json("{'403':1,'502':1}"));
    assertThat(cdf.project.behaviour().listLag()).isEqualTo(Duration.ofMillis(7));
    assertThat(cdf.project.clock().now()).isGreaterThan(System.currentTimeMillis() + 80_000_000);
  }

  @Test
  void theLimitsOfReadsCanBeSetOverHttp() {
    control(
        "POST",
        "/projects/plant/settings",
        "{'onePhaseTimesOut':true,'sortWithPartition':false,'recordsReplyBytes':9}");

    cdf.refused(408, "/models/instances/sync", "{'with':{'r':{'nodes':{}}},'select':{'r':{}}}");
    cdf.refused(
        400, "/events/list", "{'partition':'1/2','sort':[{'property':['lastUpdatedTime']}]}");
    assertThat(cdf.project.behaviour().recordsReplyBytes()).isEqualTo(9);
  }

  @Test
  void mistakesAreNamed() {
    assertThat(control("POST", "/projects/plant/settings", "{'latency':5}").text())
        .contains("latency is an unexpected field");
    assertThat(control("POST", "/projects/plant/faults", "{'fault':'hang','share':10}").text())
        .contains("between 0 and 1");
    assertThat(control("GET", "/projects/nowhere", "").text()).contains("create it with PUT");
    assertThat(Cdf.send(cdf.at("/emulator/health").header("origin", "http://localhost")).status())
        .isEqualTo(403);
  }

  @Test
  void theProgramSetsUpItsProjectsAndLogin() {
    try (CdfEmulator started =
        EmulatorMain.start(
            "--port", "0", "--project", "a,b", "--client-id", "me", "--client-secret", "s")) {
      assertThat(started.baseUrl()).startsWith("http://127.0.0.1:");
      assertThat(
              Cdf.send(
                      HttpRequest.newBuilder(
                          URI.create(started.baseUrl() + "/emulator/projects/b")))
                  .status())
          .isEqualTo(200);
    }
    assertThatThrownBy(() -> EmulatorMain.start("--prot", "1")).hasMessage("Unknown option --prot");
    assertThatThrownBy(() -> EmulatorMain.start("--port", "" + cdf.emulator.port()))
        .hasMessageContaining("cannot listen");
  }
}
