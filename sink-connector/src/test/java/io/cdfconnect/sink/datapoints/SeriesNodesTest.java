package io.cdfconnect.sink.datapoints;

import static io.cdfconnect.sink.EmulatedSink.json;
import static io.cdfconnect.sink.EmulatedSink.reasons;
import static io.cdfconnect.sink.datapoints.Readings.point;
import static io.cdfconnect.sink.datapoints.Readings.reading;
import static org.assertj.core.api.Assertions.assertThat;

import io.cdfconnect.emulator.EmulatedProject;
import io.cdfconnect.sink.EmulatedSink;
import io.cdfconnect.sink.SinkHarness;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Series that are addressed by instance id. */
class SeriesNodesTest {
  @RegisterExtension final EmulatedSink cdf = EmulatedSink.datapoints();
  private final EmulatedProject project = cdf.project;

  @BeforeEach
  void createSpace() {
    project.post("/models/spaces", json("{'items':[{'space':'plant'}]}"));
    project.behaviour().syncerLag(Duration.ofMillis(20));
  }

  @Test
  void anInstanceIdComesBeforeAnExternalId() {
    cdf.write(
        "{'externalId':'classic','instanceId':{'space':'plant','externalId':'a'},"
            + "'timestamp':@1,'value':'on'}");

    assertThat(project.datapoints("plant", "a")).containsExactly(point(1, "on"));
    assertThat(project.count("timeseries")).isEqualTo(1);
  }

  @Test
  void pointsWaitForANodesSeriesWithoutHoldingUpOthers() {
    project.behaviour().syncerLag(Duration.ofHours(1));
    cdf.createSeries("classic", false);
    SinkHarness sink = cdf.start();

    sink.send(json("[" + inSpace("plant") + "," + reading("classic", 1, "2") + "]"))
        .pollUntil(() -> project.count("datapoints") == 1);
    assertThat(sink.committed()).isZero();
    project.clock().advance(Duration.ofHours(1));

    assertThat(reasons(sink)).isEmpty();
    assertThat(project.datapoints("plant", "a")).containsExactly(point(1, 1.0));
  }

  @Test
  void aNodeThatAnotherTaskJustMadeKeepsItsType() {
    project.behaviour().syncerLag(Duration.ofHours(1));
    SinkHarness first = cdf.start("cdf.space=plant").send(json(reading("a", 1, "'on'")));
    first.pollUntil(() -> project.count("instances") == 1);
    SinkHarness second =
        cdf.start("cdf.space=plant")
            .send(json(List.of(reading("a", 2, "7"), reading("b", 2, "7")).toString()));
    second.pollUntil(() -> project.count("instances") == 2);
    project.clock().advance(Duration.ofHours(2));

    assertThat(reasons(first)).isEmpty();
    assertThat(reasons(second)).isEmpty();
    assertThat(project.datapoints("plant", "a")).containsExactly(point(1, "on"), point(2, "7"));
    assertThat(project.datapoints("plant", "b")).containsExactly(point(2, 7.0));
  }

  @Test
  void aMessageThatNamesAnUnknownSpaceIsTheOnlyDeadLetter() {
    List<String> reasons = cdf.write("[" + inSpace("nowhere") + "," + inSpace("plant") + "]");

    assertThat(reasons).singleElement().asString().contains("nowhere");
    assertThat(project.datapoints("plant", "a")).containsExactly(point(1, 1.0));
  }

  @Test
  void aConfiguredSpaceThatIsMissingFailsTheTaskAndBlamesNoMessage() {
    SinkHarness sink = cdf.start("cdf.space=nowhere");

    assertThat(sink.failureAfter(() -> sink.send(json(reading("a", 1, "1"))).drain()))
        .hasMessageContaining("space nowhere does not exist");
    assertThat(sink.deadLetters()).isEmpty();
  }

  private static String inSpace(String space) {
    return "{'instanceId':{'space':'" + space + "','externalId':'a'},'timestamp':@1,'value':1}";
  }
}
