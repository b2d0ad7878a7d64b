package io.cdfconnect.it;

import static org.assertj.core.api.Assertions.assertThat;

import io.cdfconnect.it.harness.Stack;
import io.cdfconnect.sandbox.Checkout;
import io.cdfconnect.sandbox.Worker;
import io.cdfconnect.sandbox.WorkerOptions;
import io.cdfconnect.sandbox.workload.Tally;
import io.cdfconnect.sandbox.workload.Workload;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WorkerVersionsIT {
  @RegisterExtension final Stack stack = new Stack();

  @ParameterizedTest
  @ValueSource(strings = {"3.6.2", "3.9.2", "4.4.0"})
  void allElevenConnectorsOfTheSameZipMakeARoundTrip(String version) {
    if (!version.equals(Checkout.KAFKA_VERSION)) {
      stack.useOwnWorker(new WorkerOptions().kafkaVersion(version));
    }
    assertThat(stack.connect().version()).isEqualTo(version);

    try (Workload workload = new Workload(stack.cdf(), stack.kafka(), stack::example, 1)) {
      workload.start(stack.connect());
      assertRoundTrip(workload, stack.worker());
    }
  }

  @Test
  void theConnectorsCarryOnThroughARollingUpgradeFromTheOldestWorker() {
    Worker old = stack.useOwnWorker(new WorkerOptions().kafkaVersion("3.6.2"));

    try (Workload workload = new Workload(stack.cdf(), stack.kafka(), stack::example, 1)) {
      workload.start(old.connect());
      assertRoundTrip(workload, old);
      Worker upgraded = stack.addWorker(new WorkerOptions());
      workload.tick();
      old.stop();

      assertRoundTrip(workload, upgraded);
    }
  }

  private static void assertRoundTrip(Workload workload, Worker worker) {
    workload.tick();
    workload.tick();

    assertThat(workload.awaitCatchUp()).isTrue();
    assertThat(workload.settle()).hasSize(6).allMatch(Tally::isRight);
    assertThat(workload.deadLetters()).isEmpty();
    assertThat(workload.connectors())
        .hasSize(11)
        .allSatisfy(connector -> worker.connect().awaitRunning(connector.name()));
  }
}
