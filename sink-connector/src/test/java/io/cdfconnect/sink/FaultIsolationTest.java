package io.cdfconnect.sink;

import static io.cdfconnect.sink.EmulatedSink.T;
import static io.cdfconnect.sink.EmulatedSink.json;
import static io.cdfconnect.sink.SinkHarness.PARTITION;
import static io.cdfconnect.sink.datapoints.Readings.point;
import static io.cdfconnect.sink.datapoints.Readings.reading;
import static org.assertj.core.api.Assertions.assertThat;

import io.cdfconnect.emulator.EmulatedProject;
import io.cdfconnect.emulator.control.Fault;
import io.cdfconnect.emulator.control.Faults;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.connect.sink.SinkRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Trouble with one series, or with CDF as a whole, costs no more than it must. */
class FaultIsolationTest {
  private static final String INSERTS = "/timeseries/data";

  @RegisterExtension
  final EmulatedSink sink = EmulatedSink.datapoints("cdf.max.concurrent.requests=1");

  private final EmulatedProject project = sink.project;

  @Test
  void aSeriesThatIsSlowToAppearDelaysNoOther() {
    project.behaviour().syncerLag(Duration.ofHours(1));
    sink.createSeries("other", false);
    SinkHarness task = sink.task().send(inSpace("plant", 1));
    task.pollUntil(() -> sink.metric("retries") >= 2);

    task.send(json(reading("other", 1, "1"))).pollUntil(() -> project.count("datapoints") == 1);

    assertThat(task.committed()).isZero();
    project.clock().advance(Duration.ofHours(1));
    assertThat(sink.settle()).isEmpty();
    assertThat(project.count("datapoints")).isEqualTo(2);
  }

  @Test
  void aSeriesThatAlwaysDrawsA500HoldsBackOnlyItselfAndItsOffset() {
    List<String> names = IntStream.range(0, 32).mapToObj(i -> i == 5 ? "cursed" : "s" + i).toList();
    names.forEach(name -> sink.createSeries(name, false));
    Faults.Active fault =
        project.faults().add(Fault.status(500).on(INSERTS).whenBodyContains("cursed"));
    SinkHarness task = sink.task();

    for (int round = 1; round <= 3; round++) {
      int time = round;
      task.send(names.stream().map(name -> json(reading(name, time, "1"))).toArray());
      task.pollUntil(() -> project.count("datapoints") == 31L * time);
    }

    assertThat(task.committed()).isEqualTo(5);
    fault.close();
    assertThat(sink.settle()).isEmpty();
    assertThat(project.datapoints("cursed")).hasSize(3);
  }

  @Test
  void oneMessageForAMissingSpaceIsOneDeadLetterAndFewRequests() {
    sink.createSeries("other", false);
    SinkHarness task = sink.task().send(inSpace("nowhere", 1000));
    task.pollUntil(() -> !sink.warnings().isEmpty());

    assertThat(sink.write(reading("other", 1, "1"))).singleElement().asString().contains("nowhere");
    assertThat(sink.metric("requests")).isLessThan(10);
  }

  @Test
  void adjacentDeletesAreJoinedAndSpareWhatLiesBetweenOthers() {
    sink.write(reading("a", 0, "1"), reading("a", 999, "1"), reading("a", 1000, "1"));
    List<String> deletes =
        IntStream.rangeClosed(0, 1001)
            .filter(time -> time != 1000)
            .mapToObj(time -> "{'op':'delete','externalId':'a','timestamp':" + (T + time) + "}")
            .toList();

    assertThat(sink.write(deletes, "cdf.on.delete=delete")).isEmpty();

    assertThat(project.datapoints("a")).containsExactly(point(1000, 1.0));
    assertThat(project.stats(INSERTS + "/delete").calls()).isLessThan(10);
  }

  @Test
  void deletesThatWereJoinedThroughARevokedOneDoNotCoverItsRange() {
    sink.write(reading("a", 0, "1"), reading("a", 1, "1"), reading("a", 2, "1"));
    Faults.Active hang = project.faults().add(Fault.hang().on(INSERTS));
    SinkHarness task = sink.start("cdf.on.delete=delete").send(json(reading("a", 9, "1")));
    task.pollUntil(() -> hang.hits() == 1);
    TopicPartition other = new TopicPartition("plant", 1);
    String delete = "{'op':'delete','externalId':'a','timestamp':@%s}";

    task.send(json(delete.formatted(0)));
    task.put(List.of(new SinkRecord("plant", 1, null, null, null, json(delete.formatted(1)), 0)));
    // The dead letter of the last message shows that all before it are mapped.
    task.send(json(delete.formatted(2)), "{").pollUntil(() -> !task.deadLetters().isEmpty());
    task.revoke(other);
    hang.close();
    task.drain();

    assertThat(project.datapoints("a")).containsExactly(point(1, 1.0), point(9, 1.0));
  }

  @Test
  void aRebalanceWaitsForASlowWriteSoThatTheNextOwnersValueStays() {
    sink.createSeries("a", false);
    Duration delay = Duration.ofSeconds(4);
    Faults.Active slow = project.faults().add(Fault.delay(delay).on(INSERTS).times(1));
    SinkHarness first = sink.start().send(json(reading("a", 1, "1")));
    first.pollUntil(() -> slow.hits() == 1).revoke(PARTITION);

    sink.write(List.of(reading("a", 1, "1"), reading("a", 1, "2")));

    sink.task()
        .pollUntil(
            () ->
                project.stats(INSERTS).recent().stream()
                    .anyMatch(call -> call.endNanos() - call.startNanos() >= delay.toNanos()));
    assertThat(project.datapoints("a")).containsExactly(point(1, 2.0));
  }

  @Test
  void aRebalanceWaitsNoLongerThanTheConsumerMay() {
    Faults.Active hang = project.faults().add(Fault.hang().on(INSERTS));
    SinkHarness task =
        sink.start("cdf.request.timeout.ms=600000", "consumer.override.max.poll.interval.ms=400");

    task.send(json(reading("a", 1, "1"))).pollUntil(() -> hang.hits() == 1).revoke(PARTITION);

    assertThat(sink.warnings()).singleElement().asString().contains("200 ms", "may still store");
  }

  @Test
  void anOutageLogsOneWarningAndOneLineWhenItEnds() {
    sink.createSeries("a", false);
    project.faults().add(Fault.status(503).on(INSERTS).times(4));

    assertThat(sink.write(reading("a", 1, "1"))).isEmpty();

    assertThat(sink.warnings()).singleElement().asString().contains(INSERTS, "HTTP 503");
    assertThat(sink.logged("INFO")).filteredOn(line -> line.contains("work again")).hasSize(1);
    assertThat(sink.metric("retries")).isEqualTo(4);
  }

  @Test
  void anOutageOfABlockingLookupIsLoggedInTheSameWay() {
    sink.post("/datasets", "{'externalId':'ds'}");
    project.faults().add(Fault.status(503).on("/datasets/byids").times(3));

    assertThat(sink.set("cdf.data.set=ds").write(reading("a", 1, "1"))).isEmpty();

    assertThat(sink.warnings()).singleElement().asString().contains("/datasets/byids");
    assertThat(sink.logged("INFO")).filteredOn(line -> line.contains("work again")).hasSize(1);
  }

  private static String inSpace(String space, int points) {
    List<String> list =
        IntStream.range(0, points)
            .mapToObj(i -> "{'timestamp':" + (T + i) + ",'value':1}")
            .toList();
    return json(
        "{'instanceId':{'space':'%s','externalId':'a'},'datapoints':%s}".formatted(space, list));
  }
}
