package io.cdfconnect.sink.routes;

import static io.cdfconnect.sink.routes.Topics.route;
import static org.assertj.core.api.Assertions.assertThat;

import io.cdfconnect.common.api.Chunks;
import io.cdfconnect.emulator.control.EndpointStats;
import io.cdfconnect.emulator.control.Fault;
import io.cdfconnect.sink.EmulatedSink;
import io.cdfconnect.sink.SinkHarness;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.connect.sink.SinkRecord;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class RouteBudgetTest {
  private static final int ROUTES = 30;

  @RegisterExtension final EmulatedSink sink = EmulatedSink.instances("cdf.linger.ms=");

  @BeforeEach
  void aRouteAndAViewForEachTable() {
    for (int i = 0; i < ROUTES; i++) {
      sink.model.container("Table" + i, "node", "n int32").view("Table" + i, "v1", "Table" + i);
      route(sink, "r" + i, "table" + i, "view=plant:Table" + i + "/v1");
    }
    sink.project.limits().enforce();
  }

  /** With a request of its own for each route, 1,400 rows a table would fill them to 70%. */
  @Test
  void thirtyRoutesStayWithinTheBudgetAndFillTheirRequestsUnderBacklog() {
    int rows = 1400;
    sink.project.faults().add(Fault.delay(Duration.ofMillis(300)).on("/models/instances"));
    SinkHarness task = sink.task();
    List<SinkRecord> backlog = new ArrayList<>();
    Topics topics = new Topics();
    for (int i = 0; i < ROUTES * rows; i++) {
      backlog.add(topics.message("table" + i / 100 % ROUTES, "row" + i, "{'n':" + i + "}"));
    }
    task.pollUntil(() -> sink.project.stats("/models/views/byids").calls() == ROUTES);

    TopicPartition first = new TopicPartition("table0", 0);
    for (List<SinkRecord> poll : Chunks.of(backlog, 500)) {
      task.put(poll).pollUntil(() -> !task.isPaused(first));
    }

    assertThat(sink.settle()).isEmpty();
    EndpointStats applies = sink.project.stats("/models/instances");
    assertThat(sink.instancesOf("Table29")).hasSize(rows);
    assertThat(applies.items()).isEqualTo(backlog.size());
    assertThat(applies.count(429)).isZero();
    assertThat(applies.peakConcurrency()).isLessThanOrEqualTo(4);
    assertThat(applies.items() / applies.calls()).isGreaterThanOrEqualTo(900);
  }

  @Test
  void validationLooksUpSeveralViewsAtOnceAndTheSharedSpaceOnce() {
    sink.project.faults().add(Fault.delay(Duration.ofMillis(300)).on("/models/views/byids"));

    assertThat(sink.validate()).isEmpty();

    assertThat(sink.project.stats("/models/views/byids").peakConcurrency()).isBetween(2, 4);
    assertThat(sink.project.stats("/models/spaces/byids").calls()).isEqualTo(1);
  }
}
