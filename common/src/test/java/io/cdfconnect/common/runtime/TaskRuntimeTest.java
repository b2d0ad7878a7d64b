package io.cdfconnect.common.runtime;

import static com.github.tomakehurst.wiremock.client.WireMock.okJson;
import static io.cdfconnect.common.MockCdf.error;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.github.tomakehurst.wiremock.verification.LoggedRequest;
import io.cdfconnect.common.MockCdf;
import io.cdfconnect.common.client.CdfRequest;
import io.cdfconnect.common.json.Json;
import io.cdfconnect.common.metrics.Counter;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.List;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class TaskRuntimeTest {
  @RegisterExtension static final MockCdf cdf = new MockCdf();
  private static final String RUNS = MockCdf.PROJECT + "/extpipes/runs";

  @Test
  void aRestartedTaskKeepsItsBeanWhenTheOldOneStopsLate() throws Exception {
    MBeanServer jmx = ManagementFactory.getPlatformMBeanServer();
    ObjectName name = new ObjectName("io.cdfconnect:type=task-metrics,connector=\"a,b\",task=0");
    TaskRuntime old = cdf.start("name", "a,b");
    TaskRuntime restarted = cdf.start("name", "a,b");
    restarted.metrics().add(Counter.DEAD_LETTERS, 3);

    old.close();
    assertThat(jmx.getAttribute(name, "dead-letters")).isEqualTo(3L);

    restarted.close();
    assertThat(jmx.isRegistered(name)).isFalse();
  }

  @Test
  void anExtractionPipelineHearsOfLifeAndOfOneFailure() {
    cdf.answer(RUNS, okJson("{\"items\":[]}"));
    TaskRuntime task = cdf.start("cdf.extraction.pipeline", "kafka");
    await().until(() -> cdf.requests(RUNS).size() == 1);

    task.failed(new IllegalStateException("x".repeat(2000)));
    task.failed(new IllegalStateException("again"));

    List<JsonNode> runs = cdf.requests(RUNS).stream().map(TaskRuntimeTest::run).toList();
    assertThat(runs).map(run -> run.path("status").asText()).containsExactly("seen", "failure");
    assertThat(runs.get(1).path("message").asText())
        .hasSize(1000)
        .startsWith("Task things-0 failed: xx");
  }

  @Test
  void aRefusedReportStopsNothingAndCountsInNoMetric() {
    cdf.answer(RUNS, error(403, "no"));
    cdf.answer(MockCdf.PROJECT + "/things", okJson("{}"));
    TaskRuntime task = cdf.start("cdf.extraction.pipeline", "kafka");
    await().until(() -> !cdf.requests(RUNS).isEmpty());

    task.client().send(CdfRequest.get("/things"));

    IllegalStateException cause = new IllegalStateException();
    assertThat(task.failed(cause)).isSameAs(cause);
    assertThat(task.metrics().get(Counter.REQUESTS)).isEqualTo(1);
  }

  private static JsonNode run(LoggedRequest request) {
    try {
      return Json.parse(request.getBodyAsString()).at("/items/0");
    } catch (IOException e) {
      throw new AssertionError(e);
    }
  }
}
