package io.cdfconnect.cli.check;

import static org.assertj.core.api.Assertions.assertThat;

import io.cdfconnect.cli.Project;
import io.cdfconnect.cli.Run;
import io.cdfconnect.emulator.CdfEmulator;
import io.cdfconnect.emulator.ModelBuilder;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

class CheckTest {
  @RegisterExtension final Project project = new Project();
  @TempDir Path folder;

  private Run check(String connector, String... lines) {
    return Run.of("", "check", project.config(folder, connector, lines), "--json");
  }

  private static String results(Run run) {
    return String.join(" ", run.json().findValuesAsText("result"));
  }

  @Test
  void aSinkAndASourceThatAreInOrderPassEveryStep() {
    Run sink = Run.of("", "check", project.config(folder, "CdfEventsSink"));
    Run source = check("CdfEventsSource", "kafka.topic=events");

    assertThat(sink.rows())
        .map(row -> row.replaceAll("^(\\S+ \\S+).*", "$1"))
        .containsExactly(
            "STEP RESULT",
            "config ok",
            "network ok",
            "login ok",
            "project ok",
            "capabilities ok",
            "resources ok");
    assertThat(results(source)).isEqualTo("ok ok ok ok ok ok");
    assertThat(List.of(sink.exitCode(), source.exitCode())).containsOnly(0);
  }

  @Test
  void eachFaultShowsOnItsOwnStep() {
    assertFailsAt(
        0, "needs ${env:UNSET}", check("CdfEventsSink", "cdf.auth.client.secret=${env:UNSET}"));
    assertFailsAt(0, "Did you mean", check("CdfEventsSink", "cdf.data.sett=a"));
    assertFailsAt(0, "topics.regex", check("CdfEventsSink", "topics="));
    CdfEmulator stopped = CdfEmulator.start();
    stopped.close();
    assertFailsAt(
        1, "no reply from 127.0.0.1", check("CdfEventsSink", "cdf.base.url=" + stopped.baseUrl()));
    assertFailsAt(
        2, "cdf.auth.client.secret", check("CdfEventsSink", "cdf.auth.client.secret=wrong-one"));
    assertFailsAt(3, "cdf.project", check("CdfEventsSink", "cdf.project=another"));
    assertFailsAt(5, "no data set", check("CdfEventsSink", "cdf.data.set=absent"));
    project.cdf.login().deny("eventsAcl:WRITE");
    assertFailsAt(4, "eventsAcl:WRITE", check("CdfEventsSink"));
  }

  @Test
  void whatCdfDoesNotShowIsUnknownAndNotOk() {
    project.cdf.login().denyInspection();

    Run run = check("CdfEventsSink");

    assertThat(results(run)).isEqualTo("ok ok unknown ok unknown ok");
    assertThat(run.exitCode()).isZero();
  }

  @Test
  void anIssuerThatRepeatsTheSecretDoesNotGetItPrinted() {
    project.cdf.login().refuseEchoingSecret(true);

    Run run = check("CdfEventsSink");

    assertThat(results(run)).startsWith("ok ok failed");
    assertThat(run.out() + run.err()).doesNotContain(project.cdf.login().secret());
  }

  @Test
  void tryReadsTheModelOfInstancesAndRecordsAndWritesNothing() {
    new ModelBuilder(project.cdf, "plant")
            .container("Pump", "node", "flow float64")
            .view("Pump", "v1", "Pump")
            .container("Log", "record", "flow float64")
            .stream("logs", "BasicLiveData");
    String input = "p1\t{\"externalId\":\"p1\",\"flow\":\"7.5\",\"colour\":1}";
    Path instances =
        project.config(
            folder,
            "CdfInstancesSink",
            "cdf.view=plant:Pump/v1",
            "cdf.space=plant",
            "cdf.extraction.pipeline=pipe");
    Path records =
        project.config(
            folder,
            "CdfRecordsSink",
            "cdf.stream=logs",
            "cdf.containers=plant:Log",
            "cdf.space=plant");

    assertThat(Run.of(input, "try", instances).rows())
        .contains("line 1 upsert plant p1 node {\"plant:Pump/v1\":{\"flow\":7.5}}")
        .anyMatch(row -> row.startsWith("line 1 warning") && row.contains("colour"));
    assertThat(Run.of(input, "try", records).rows())
        .contains("line 1 write plant p1 {\"plant:Log\":{\"flow\":7.5}}");
    assertThat(project.cdf.count("instances") + project.cdf.count("records")).isZero();
    assertThat(project.cdf.stats("/extpipes/runs").calls()).isZero();
  }

  private static void assertFailsAt(int step, String words, Run run) {
    assertThat(results(run))
        .as(run.out())
        .isEqualTo(("ok ".repeat(step) + "failed " + "skipped ".repeat(5 - step)).strip());
    assertThat(run.json().at("/steps/" + step + "/details").toString()).contains(words);
    assertThat(run.exitCode()).isEqualTo(1);
  }
}
