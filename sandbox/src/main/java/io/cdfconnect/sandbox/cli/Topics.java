package io.cdfconnect.sandbox.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cdfconnect.sandbox.client.DeadLetter;
import io.cdfconnect.sandbox.client.KafkaClient;
import io.cdfconnect.sandbox.client.TopicReader;
import io.cdfconnect.sandbox.io.Ports;
import io.cdfconnect.sandbox.io.SandboxException;
import io.cdfconnect.sandbox.io.Wait;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.time.Duration;
import java.util.function.BiConsumer;

/** Writes to and reads from a running sandbox, for users who have no Kafka tools at hand. */
final class Topics {
  private Topics() {}

  /** Sends the lines of standard input, as {@link KafkaClient#recordOfLine} reads them. */
  static void produce(Arguments arguments) {
    String form = arguments.text("--as", "lines");
    if (!form.equals("lines") && !form.equals("base64")) {
      throw new SandboxException("--as takes lines or base64, not \"" + form + "\".");
    }
    withTopic(
        arguments,
        (kafka, topic) ->
            kafka.produce(
                new BufferedReader(new InputStreamReader(System.in, UTF_8))
                    .lines()
                    .filter(line -> !line.isBlank())
                    .map(line -> KafkaClient.recordOfLine(topic, line, form.equals("base64")))));
  }

  /** Prints lines in the form that {@link #produce} reads, and a dead letter's reason below it. */
  static void consume(Arguments arguments) {
    PrintStream out = new PrintStream(System.out, true, UTF_8);
    withTopic(
        arguments,
        (kafka, topic) -> {
          // A source creates its topic with the first record, which may be on its way.
          if (!Wait.atMost(Duration.ofSeconds(5), () -> kafka.topics().contains(topic))) {
            throw new SandboxException(
                "There is no topic %s yet. There are: %s"
                    .formatted(
                        topic, kafka.topics().stream().filter(t -> !t.startsWith("_")).toList()));
          }
          try (TopicReader reader = kafka.reader(topic)) {
            reader.drain(
                message -> {
                  out.println(
                      (message.key().isEmpty() ? "" : message.key() + "\t") + message.text());
                  message
                      .header(DeadLetter.REASON)
                      .ifPresent(reason -> out.println("  reason: " + reason));
                });
          }
        });
  }

  private static void withTopic(Arguments arguments, BiConsumer<KafkaClient, String> action) {
    int port = arguments.port("--kafka-port", Up.KAFKA_PORT);
    String topic = arguments.word("a topic");
    arguments.end();
    if (Ports.isFree(port)) {
      throw new SandboxException("Nothing listens on port " + port + ". Run bin/sandbox up first.");
    }
    try (KafkaClient kafka = new KafkaClient(Ports.LOOPBACK + ":" + port)) {
      action.accept(kafka, topic);
    }
  }
}
