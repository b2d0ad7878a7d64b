package io.cdfconnect.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.cdfconnect.it.harness.Stack;
import io.cdfconnect.sandbox.Checkout;
import io.cdfconnect.sandbox.Worker;
import io.cdfconnect.sandbox.WorkerOptions;
import io.cdfconnect.sandbox.client.ConnectorConfig;
import io.cdfconnect.sandbox.client.DeadLetter;
import io.cdfconnect.sandbox.client.KafkaClient;
import io.cdfconnect.sandbox.client.Message;
import io.cdfconnect.sandbox.workload.Tally;
import io.cdfconnect.sandbox.workload.Workload;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;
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
    assertThatADeadLetterIsTheOriginalMessage();
  }

  /** The sink drops a mapped record's parsed content, and counts on the worker for its bytes. */
  private void assertThatADeadLetterIsTheOriginalMessage() {
    stack.cdf().post("/timeseries", "{\"items\": [{\"externalId\": \"numeric\"}]}");
    String topic = stack.topic("refused", 1);
    String text = "{ \"timestamp\": 1767225600000,   \"value\": \"open\" }";
    ProducerRecord<byte[], byte[]> record = KafkaClient.record(topic, "numeric", text);
    record.headers().add("line", "007".getBytes(UTF_8));
    stack.kafka().produce(Stream.of(record));
    ConnectorConfig sink = stack.sink("Datapoints", topic).with(stack.deadLettering());

    stack.start(sink);
    stack.awaitCommitted(sink);

    assertThat(stack.deadLetters(sink))
        .extracting(DeadLetter::message)
        .extracting(Message::key, Message::text, message -> message.header("line"))
        .containsExactly(tuple("numeric", text, Optional.of("007")));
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
