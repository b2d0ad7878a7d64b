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
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WorkerVersionsIT {
  private static final String BYTES = "org.apache.kafka.connect.converters.ByteArrayConverter";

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
    assertThatPackedMessagesComeBackByteForByte();
  }

  /** With the worker's own converters, the sink counts on the worker for a message's bytes. */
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

  /** With converters that can be undone, it keeps the bytes and the worker serialises them. */
  private void assertThatPackedMessagesComeBackByteForByte() {
    ConnectorConfig sink =
        stack
            .sink("Datapoints", stack.topic("packed", 2))
            .named(stack.name("packed"))
            .with(stack.deadLettering())
            .with(ConnectorConfig.DEAD_LETTER_TOPIC, stack.topic("packed-letters", 1))
            .with("cdf.external.id", "numeric")
            .with("key.converter", "org.apache.kafka.connect.storage.StringConverter")
            .with("value.converter", BYTES)
            .with("header.converter", BYTES);
    String topic = sink.get("topics");
    byte[] refused = "{ \"timestamp\": 1767225600000,   \"value\": \"åpen\" }".getBytes(UTF_8);
    byte[] noUtf8 = {'{', (byte) 0xC3, (byte) 0xFF, 0};
    long time = System.currentTimeMillis() - 1000;
    List<ProducerRecord<byte[], byte[]>> records =
        List.of(
            new ProducerRecord<>(topic, 1, time, "blå".getBytes(UTF_8), refused),
            new ProducerRecord<>(topic, 1, time + 1, null, noUtf8),
            new ProducerRecord<>(topic, 1, time + 2, noUtf8, refused),
            new ProducerRecord<>(topic, 1, time + 3, new byte[0], new byte[0]));
    records.get(0).headers().add("line", "007".getBytes(UTF_8)).add("trace", noUtf8);
    stack.kafka().produce(records.stream());

    stack.start(sink);
    stack.awaitCommitted(sink);

    List<DeadLetter> letters = stack.deadLetters(sink);
    assertThat(letters).extracting(DeadLetter::offset).containsExactlyInAnyOrder(0L, 1L, 2L, 3L);
    for (DeadLetter letter : letters) {
      ProducerRecord<byte[], byte[]> original = records.get((int) letter.offset());
      ConsumerRecord<byte[], byte[]> copy = letter.message().record();
      assertThat(letter.topic()).isEqualTo(topic);
      assertThat(letter.partition()).isEqualTo(1);
      assertThat(copy.timestamp()).isEqualTo(original.timestamp());
      assertThat(copy.key()).isEqualTo(original.key());
      assertThat(copy.value()).isEqualTo(original.value());
      assertThat(copy.headers())
          .filteredOn(header -> !header.key().startsWith("__connect."))
          .containsExactlyElementsOf(original.headers());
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
