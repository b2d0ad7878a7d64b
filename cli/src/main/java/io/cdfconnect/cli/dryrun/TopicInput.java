package io.cdfconnect.cli.dryrun;

import io.cdfconnect.cli.config.ConnectorConfig;
import io.cdfconnect.cli.kafka.KafkaOptions;
import io.cdfconnect.cli.kafka.TopicReader;
import io.cdfconnect.cli.terminal.Terminal;
import io.cdfconnect.cli.terminal.WrongCallException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Takes a bounded sample of messages from Kafka, and holds the options for that. */
final class TopicInput {
  @Option(
      names = "--from-topic",
      order = 10,
      description = "Read the newest messages of the connector's topics, without joining a group.")
  private boolean used;

  @Option(
      names = "--max-messages",
      order = 11,
      paramLabel = "N",
      description = "How many messages to read from each partition. The default is 10.")
  private int maxMessages = 10;

  @Option(names = "--from-beginning", order = 12, description = "Read the oldest messages instead.")
  private boolean fromBeginning;

  @Mixin private KafkaOptions kafka = new KafkaOptions();

  boolean isUsed() {
    return used;
  }

  List<InputMessage> read(
      ConnectorConfig config, @Nullable String topic, Terminal terminal, List<String> notes) {
    if (maxMessages < 1) {
      throw new WrongCallException("--max-messages must be at least 1.");
    }
    List<InputMessage> messages = new ArrayList<>();
    try (TopicReader reader = kafka.cluster(config, terminal).reader()) {
      for (String name : topic != null ? List.of(topic) : topics(config, reader)) {
        List<TopicReader.Range> ranges = reader.ranges(name);
        if (ranges.isEmpty()) {
          notes.add("Kafka has no topic " + name + ".");
        }
        ranges.forEach(range -> messages.addAll(sample(reader, range)));
      }
    }
    if (messages.isEmpty()) {
      notes.add("Kafka holds no message to try.");
    }
    return messages;
  }

  /** Transaction markers and compaction leave offsets unused, so the newest may be fewer. */
  private List<InputMessage> sample(TopicReader reader, TopicReader.Range range) {
    List<InputMessage> sample = new ArrayList<>();
    reader.read(
        fromBeginning ? range : range.from(range.end() - maxMessages),
        record -> {
          sample.add(new InputMessage(range.partition() + "@" + record.offset(), record));
          return sample.size() < maxMessages;
        });
    return sample;
  }

  private static List<String> topics(ConnectorConfig config, TopicReader reader) {
    return config
        .get("topics.regex")
        .map(regex -> reader.topics().stream().filter(topic -> topic.matches(regex)).toList())
        .orElseGet(() -> config.list("topics"));
  }
}
