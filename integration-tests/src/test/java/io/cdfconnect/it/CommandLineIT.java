package io.cdfconnect.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.cdfconnect.it.harness.Stack;
import io.cdfconnect.sandbox.Checkout;
import io.cdfconnect.sandbox.client.ConnectorConfig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** Runs cdf-connect from a copy of its jar, alone in a folder, against a real broker and worker. */
class CommandLineIT {
  private static final String EVENT =
      "{\"externalId\":\"%s\",\"type\":\"%s\",\"assetExternalIds\":[%s]}";

  @RegisterExtension final Stack stack = new Stack();
  @TempDir Path folder;

  @Test
  void replaysEachDeadLetterOnceAndBringsBackNothingThatWasDeleted() throws Exception {
    String topic = stack.topic("alarms", 2);
    ConnectorConfig sink =
        stack.sink("Events", topic).with(stack.deadLettering()).with("cdf.on.delete", "delete");
    ConnectorConfig other = stack.sink("Datapoints", topic).with(stack.deadLettering());
    Files.copy(
        Checkout.pluginZip().resolveSibling("cdf-connect-" + Checkout.VERSION + ".jar"),
        folder.resolve("tool.jar"));
    new ObjectMapper().writeValue(folder.resolve("sink.json").toFile(), sink);
    Files.writeString(
        folder.resolve("kafka.properties"),
        "group.id=workers\nbootstrap.servers=" + bootstrapServers());
    ProducerRecord<byte[], byte[]> kept =
        record(topic, "kept", EVENT.formatted("kept", "tr\u00F8kk", "\"pump\""));
    kept.headers().add("site", new byte[] {0, -1});
    stack.start(sink, other);
    stack
        .kafka()
        .produce(
            Stream.of(
                kept,
                record(topic, "deleted", EVENT.formatted("deleted", "alarm", "\"valve\"")),
                record(topic, "deleted", null),
                record(topic, null, EVENT.formatted("updated", "old", "\"pump\"")),
                record(topic, null, EVENT.formatted("updated", "new", "")),
                record(topic, "broken", "{\"externalId\":\"broken\",\"startTime\":\"soon\"}")));
    stack.awaitCommitted(sink);
    stack.awaitCommitted(other);

    assertThat(run(1, "try", "--from-topic", "--max-messages=2"))
        .contains(topic + "-1@4 upsert updated", topic + "-1@5 bad", "2 messages");
    assertThat(run(1, "dead-letters"))
        .containsPattern("(?m)^3 .*asset")
        .contains(sink.name() + " has 4 dead letters", "dead letters of " + other.name());

    stack
        .cdf()
        .post(
            "/assets",
            "{\"items\":[{\"externalId\":\"pump\",\"name\":\"P\"},{\"externalId\":\"valve\",\"name\":\"V\"}]}");
    assertThat(run(1, "dead-letters", "--replay"))
        .contains(
            "@1 deleted hold back The later message " + topic + "-1@2 has the same key",
            "@3 (none) hold back The later message " + topic + "-1@4 writes to the same thing",
            "2 to replay, 2 held back");
    assertThat(stack.kafka().consume(topic)).hasSize(6);

    assertThat(run(1, "dead-letters", "--replay", "--yes")).contains("2 replayed, 2 held back");
    stack.awaitCommitted(sink);
    assertThat(run(1, "dead-letters", "--replay", "--yes"))
        .contains(
            "@7 broken hold back It is a replay that has failed again",
            "0 replayed, 3 held back, 2 replayed before");

    assertThat(stack.cdf().events())
        .extracting(event -> event.path("externalId").asText() + " " + event.path("type").asText())
        .containsExactlyInAnyOrder("kept tr\u00F8kk", "updated new");
    assertThat(stack.kafka().consume(topic)).hasSize(8);
    ConsumerRecord<byte[], byte[]> replay = read(topic, 6);
    assertThat(replay.key()).isEqualTo(kept.key());
    assertThat(replay.value()).isEqualTo(kept.value());
    assertThat(replay.timestamp()).isEqualTo(read(topic, 0).timestamp());
    assertThat(replay.headers()).extracting(Header::key).containsExactly("site", "cdf.replay.of");
    assertThat(replay.headers().lastHeader("site").value()).containsExactly(0, -1);
  }

  /** Returns what it has printed, with one space between the columns. */
  private String run(int exitCode, String command, String... options)
      throws IOException, InterruptedException {
    List<String> words = new ArrayList<>();
    words.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    words.addAll(
        List.of(
            "-XX:TieredStopAtLevel=1",
            "-jar",
            "tool.jar",
            command,
            "sink.json",
            "--command-config=kafka.properties"));
    words.addAll(List.of(options));
    Process process =
        new ProcessBuilder(words).directory(folder.toFile()).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    System.out.println(output);
    assertThat(process.waitFor()).as(output).isEqualTo(exitCode);
    return output.replaceAll(" +", " ");
  }

  private String bootstrapServers() {
    return stack.sandbox().broker().bootstrapServers();
  }

  private ConsumerRecord<byte[], byte[]> read(String topic, long offset) {
    TopicPartition partition = new TopicPartition(topic, 1);
    try (KafkaConsumer<byte[], byte[]> consumer =
        new KafkaConsumer<>(
            Map.of("bootstrap.servers", bootstrapServers()),
            new ByteArrayDeserializer(),
            new ByteArrayDeserializer())) {
      consumer.assign(List.of(partition));
      consumer.seek(partition, offset);
      return stack
          .await()
          .until(
              () -> consumer.poll(Duration.ofSeconds(1)).records(partition),
              found -> !found.isEmpty())
          .get(0);
    }
  }

  private static ProducerRecord<byte[], byte[]> record(String topic, String key, String value) {
    return new ProducerRecord<>(
        topic,
        1,
        key == null ? null : key.getBytes(UTF_8),
        value == null ? null : value.getBytes(UTF_8));
  }
}
