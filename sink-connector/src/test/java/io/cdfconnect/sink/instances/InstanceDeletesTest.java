package io.cdfconnect.sink.instances;

import static org.assertj.core.api.Assertions.assertThat;

import io.cdfconnect.emulator.control.Fault;
import io.cdfconnect.emulator.control.Faults;
import io.cdfconnect.sink.EmulatedSink;
import io.cdfconnect.sink.SinkHarness;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.kafka.connect.errors.ConnectException;
import org.apache.kafka.connect.sink.SinkRecord;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What CDF does with large requests, a full soft-delete limit and nodes that are types. */
class InstanceDeletesTest {
  private static final String APPLY = "/models/instances";
  private static final String DELETE = "/models/instances/delete";

  @RegisterExtension
  final EmulatedSink sink =
      EmulatedSink.instances(
          "cdf.containers=plant:Pump", "cdf.on.delete=delete", "cdf.external.id=${key}");

  private long offset;

  @BeforeEach
  void model() {
    sink.model.container("Pump", "all", "flow int32");
  }

  @ParameterizedTest
  @ValueSource(ints = {408, 504})
  void requestsThatTimeOutAreHalvedUntilCdfTakesThem(int status) {
    sink.project.faults().add(Fault.status(status).whenItemsAbove(300));

    assertThat(sink.write(messages(0, 1000, "{\"flow\":1}"))).isEmpty();
    assertThat(sink.project.count("instances")).isEqualTo(1000);
    assertThat(sink.write(messages(0, 1000, null))).isEmpty();

    assertThat(sink.project.count("instances")).isZero();
    assertThat(sink.project.stats(APPLY).calls()).isLessThan(20);
  }

  @Test
  void requestsThatGetNoAnswerAreHalvedToo() {
    sink.set("cdf.request.timeout.ms=1000", "cdf.linger.ms=200");
    sink.project.faults().add(Fault.hang().on(APPLY).whenItemsAbove(5));

    assertThat(sink.write(messages(0, 10, "{\"flow\":1}"))).isEmpty();

    assertThat(sink.project.count("instances")).isEqualTo(10);
  }

  @Test
  void aFullSoftDeleteLimitFailsTheTaskWithNoDeadLetterThoughOtherWritesSucceed() {
    sink.write(messages(0, 30, "{\"flow\":1}"));
    sink.project.behaviour().softDeleteLimit(0);
    SinkHarness task = sink.task();

    ConnectException failure =
        task.failureAfter(
            () -> {
              for (int id = 0; id < 30; id++) {
                deleteAndAwaitCall(id);
                long stored = sink.metric("items");
                task.put(List.of(messages(100 + id, 1, "{\"flow\":1}")));
                task.pollUntil(() -> sink.metric("items") > stored);
                // CDF takes a delete of what does not exist, since that needs no room.
                deleteAndAwaitCall(200 + id);
                assertThat(task.deadLetters()).isEmpty();
              }
            });

    assertThat(failure).hasMessageContainingAll("20 messages", "Limit exceeded");
    assertThat(task.committed()).isEqualTo(30);
  }

  @Test
  void aNodeThatIsATypeIsDeletedOnceTheEarlierDeletesOfItsUsersAreDone() {
    createTypedNode();
    Faults.Active slow =
        sink.project.faults().add(Fault.delay(Duration.ofSeconds(1)).on(DELETE).times(1));
    sink.task().put(List.of(messages(1, 1, null))).pollUntil(() -> slow.hits() == 1);

    sink.task().put(List.of(messages(0, 1, null)[0], messages(2, 1, null)[0]));

    assertThat(sink.settle()).isEmpty();

    assertThat(sink.project.count("instances")).isZero();
  }

  @Test
  void aNodeThatStaysInUseAsATypeIsADeadLetter() {
    createTypedNode();

    assertThat(sink.write(messages(0, 1, null))).singleElement().asString().contains("as a type");
  }

  /** The node n1 has n0 as its type, and n2 has none. */
  private void createTypedNode() {
    String node = "{'instanceType':'node','space':'plant','externalId':'%s'%s}";
    sink.post(APPLY, node.formatted("n0", "") + "," + node.formatted("n2", ""));
    sink.post(APPLY, node.formatted("n1", ",'type':{'space':'plant','externalId':'n0'}"));
  }

  private void deleteAndAwaitCall(int id) {
    long calls = sink.project.stats(DELETE).calls();
    sink.task().put(List.of(messages(id, 1, null)));
    sink.task().pollUntil(() -> sink.project.stats(DELETE).calls() > calls);
  }

  /** Messages for the nodes from {@code n<first>} on. A null value makes tombstones. */
  private SinkRecord[] messages(int first, int count, String value) {
    return IntStream.range(first, first + count)
        .mapToObj(id -> new SinkRecord("plant", 0, null, "n" + id, null, value, offset++))
        .toArray(SinkRecord[]::new);
  }
}
