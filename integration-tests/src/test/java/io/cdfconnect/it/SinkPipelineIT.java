package io.cdfconnect.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.cdfconnect.emulator.control.Fault;
import io.cdfconnect.emulator.control.Faults;
import io.cdfconnect.emulator.control.Writes;
import io.cdfconnect.it.harness.Stack;
import io.cdfconnect.sandbox.Worker;
import io.cdfconnect.sandbox.WorkerOptions;
import io.cdfconnect.sandbox.client.ConnectorConfig;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What every sink promises, in a real worker. */
class SinkPipelineIT {
  private static final String ROWS = "/raw/dbs/*/tables/*/rows";

  @RegisterExtension final Stack stack = new Stack();

  @Test
  void aRenamedTopicIsRoutedByItsNewNameAndCommittedUnderItsOwn() {
    String topic = stack.topic("plant.temp", 1);
    ConnectorConfig sink =
        rawSink(topic)
            .with("transforms", "rename")
            .with("transforms.rename.type", "org.apache.kafka.connect.transforms.RegexRouter")
            .with("transforms.rename.regex", ".*plant\\.(.*)")
            .with("transforms.rename.replacement", "$1");
    stack.kafka().produce(topic, rows(30));
    stack.start(sink);
    stack.awaitCommitted(sink);

    assertThat(stack.kafka().committedOffsets(sink.name()))
        .containsExactly(Map.entry(new TopicPartition(topic, 0), 30L));
    assertThat(stack.cdf().get("/raw/dbs/plant/tables/temp/rows?limit=100").path("items"))
        .hasSize(30);
  }

  @Test
  void aRefusalOfEverythingFailsTheTaskWithAnEmptyDeadLetterQueue() {
    stack.cdf().faults().add(Fault.status(400).message("Limit reached").on(ROWS));
    String topic = stack.topic("samples", 1);
    ConnectorConfig sink = rawSink(topic).with(stack.deadLettering());
    stack.kafka().produce(topic, rows(2000));

    assertThat(stack.startAndAwaitFailure(sink))
        .contains("CDF refused 20 messages in a row", "Limit reached", "x-request-id");
    assertThat(stack.deadLetters(sink)).isEmpty();
    assertThat(stack.kafka().lag(sink.name(), topic)).isEqualTo(2000);
  }

  @Test
  void aCdfThatNeverAnswersFailsTheTaskWithTheCauseWhenTheRetryTimeoutRunsOut() {
    stack.cdf().faults().add(Fault.hang().on(ROWS));
    String topic = stack.topic("samples", 1);
    ConnectorConfig sink =
        rawSink(topic)
            .with(stack.deadLettering())
            .with("cdf.request.timeout.ms", 2000)
            .with("cdf.retry.timeout.ms", 1000);
    stack.kafka().produce(topic, rows(10));

    assertThat(stack.startAndAwaitFailure(sink))
        .contains("still fails after", "cdf.retry.timeout.ms", "timeout: no reply");
    assertThat(stack.log()).contains("trying again in");
    assertThat(stack.deadLetters(sink)).isEmpty();
    assertThat(stack.kafka().lag(sink.name(), topic)).isEqualTo(10);
  }

  @Test
  void aSlowWriteDuringARebalanceLandsBeforeThoseOfTheNextOwner() {
    Duration delay = Duration.ofSeconds(8);
    Faults.Active slow = stack.cdf().faults().add(Fault.delay(delay).on(ROWS).times(1));
    String topic = stack.topic("samples", 1);
    ConnectorConfig first =
        rawSink(topic)
            .with("cdf.raw.table", "samples")
            .with("cdf.raw.key", "${key}")
            .with("consumer.override.heartbeat.interval.ms", 200)
            .with("consumer.override.client.id", "b");
    // The range assignor gives the only partition to the member whose client id sorts first.
    ConnectorConfig second =
        first
            .named(stack.name("next-owner"))
            .with("consumer.override.group.id", "connect-" + first.name())
            .with("consumer.override.client.id", "a");
    stack.kafka().produce(topic, "k", "{\"v\":1}");
    stack.start(first);
    stack.await().until(() -> slow.hits() == 1);

    stack.kafka().produce(topic, "k", "{\"v\":2}");
    stack.start(second);
    stack.awaitCommitted(first);
    stack
        .await()
        .until(
            () ->
                stack.cdf().stats(ROWS).recent().stream()
                    .anyMatch(call -> call.endNanos() - call.startNanos() >= delay.toNanos()));

    assertThat(stack.cdf().rows("plant", "samples").get("k").path("v").asInt()).isEqualTo(2);
    assertThat(stack.log()).doesNotContain("Cancelling the writes");
  }

  @Test
  void aStopDoesNotWaitForTheRequestTimeout() {
    Faults.Active hang = stack.cdf().faults().add(Fault.hang().on(ROWS));
    String topic = stack.topic("samples", 1);
    ConnectorConfig sink = rawSink(topic).with("cdf.request.timeout.ms", 600_000);
    stack.kafka().produce(topic, rows(1));
    stack.start(sink);
    stack.await().until(() -> hang.hits() == 1);

    stack.connect().stop(sink.name());

    stack.await().until(() -> stack.log().contains("got no answer within 3500 ms"));
    assertThat(stack.kafka().lag(sink.name(), topic)).isEqualTo(1);
  }

  @Test
  void aTaskThatFailsOnABadMessageLeavesItsOffsetAtThatMessage() {
    String topic = stack.topic("samples", 1);
    stack.kafka().produce(topic, rows(5));
    stack.kafka().produce(topic, List.of("{\"cut\": "));
    stack.kafka().produce(topic, rows(5));
    ConnectorConfig sink = rawSink(topic).with("errors.log.enable", true);

    assertThat(stack.startAndAwaitFailure(sink))
        .contains("Bad message at topic " + topic + ", partition 0, offset 5");
    assertThat(stack.kafka().committedOffsets(sink.name())).containsValue(5L);
  }

  @Test
  void aBacklogOfTwoGigabytesDrainsThroughASmallHeapToASlowCdfWithoutEviction() {
    int messages = 100_000;
    String row = "{\"spectrum\":\"" + "0123456789".repeat(2000) + "\"}";
    String topic = stack.topic("spectra", 4);
    produceCompressed(topic, row, messages);
    stack.cdf().behaviour().keepWrites(false).latency(Duration.ofMillis(100));
    // For a while CDF takes longer than the consumer may go without polling.
    stack.cdf().faults().add(Fault.delay(Duration.ofSeconds(12)).on(ROWS).times(2));
    Worker worker = stack.useOwnWorker(new WorkerOptions().heap("256m").fullSpeed());
    ConnectorConfig sink =
        rawSink(topic)
            .with("cdf.compression", "none")
            .with("consumer.override.max.poll.interval.ms", 10_000);

    stack.start(sink);
    stack
        .await()
        .atMost(Duration.ofMinutes(6))
        .until(() -> !worker.isAlive() || stack.kafka().lag(sink.name(), topic) == 0);

    assertThat(worker.isAlive()).as("the worker, which exits when out of memory").isTrue();
    assertThat(stack.cdf().stats(ROWS).bytes()).isGreaterThan(2_000_000_000L);
    assertThat(stack.cdf().writes().count(Writes.Kind.RAW_ROW)).isEqualTo(messages);
    assertThat(stack.log()).doesNotContain("poll timeout has expired");
  }

  /** Compression spares the broker's disk. The worker still has to hold every byte it reads. */
  private void produceCompressed(String topic, String value, int times) {
    Map<String, Object> config =
        Map.of(
            "bootstrap.servers",
            stack.sandbox().broker().bootstrapServers(),
            "compression.type",
            "lz4",
            "batch.size",
            65_536,
            "max.in.flight.requests.per.connection",
            1);
    byte[] bytes = value.getBytes(UTF_8);
    try (KafkaProducer<byte[], byte[]> producer =
        new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer())) {
      for (int i = 0; i < times; i++) {
        Future<?> unused = producer.send(new ProducerRecord<>(topic, bytes));
      }
    }
  }

  private ConnectorConfig rawSink(String topic) {
    return stack
        .sink("Raw", topic)
        .with("cdf.raw.database", "plant")
        .with("value.converter", "org.apache.kafka.connect.converters.ByteArrayConverter");
  }

  private static List<String> rows(int count) {
    return IntStream.range(0, count).mapToObj(i -> "{\"celsius\":" + i + "}").toList();
  }
}
