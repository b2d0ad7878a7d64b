package io.cdfconnect.cli.deadletters;

import io.cdfconnect.cli.config.ConnectorConfig;
import io.cdfconnect.cli.config.Variables;
import io.cdfconnect.cli.kafka.TopicReader;
import io.cdfconnect.cli.terminal.Report;
import io.cdfconnect.cli.terminal.WrongCallException;
import io.cdfconnect.sink.spi.SinkDefinition;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/** Reads one connector's dead letters from a topic that others may share. */
record DeadLetterTopic(String name, String connector) {
  private static final String TOPIC = "errors.deadletterqueue.topic.name";

  /** What a read has passed over. */
  static final class Rest {
    private final Map<String, Long> ofOthers = new TreeMap<>();
    private long withoutContext;

    /** Whether some dead letters may be the connector's, although they do not say so. */
    boolean hasUnknown() {
      return withoutContext > 0;
    }

    List<String> notes() {
      List<String> notes = new ArrayList<>();
      ofOthers.forEach(
          (other, count) ->
              notes.add(
                  "The topic also holds %s of %s."
                      .formatted(Report.count(count, "dead letter"), other)));
      if (hasUnknown()) {
        notes.add(
            ("The topic holds %s without context headers, whose connector, origin and reason are"
                    + " unknown. Set errors.deadletterqueue.context.headers.enable=true.")
                .formatted(Report.count(withoutContext, "message")));
      }
      return notes;
    }
  }

  static DeadLetterTopic of(ConnectorConfig config, @Nullable String connector) {
    if (!(config.definition() instanceof SinkDefinition)) {
      throw new WrongCallException(
          "This is the config of a source, and only sinks have dead letters.");
    }
    List<String> unset =
        Variables.explainUnset(
            config.props(), key -> key.equals(TOPIC) || (connector == null && key.equals("name")));
    if (!unset.isEmpty()) {
      throw new WrongCallException(String.join("\n", unset));
    }
    return new DeadLetterTopic(
        config
            .get(TOPIC)
            .orElseThrow(
                () ->
                    new WrongCallException(
                        "The config sets no "
                            + TOPIC
                            + ", so the connector keeps no dead letters.")),
        Optional.ofNullable(connector)
            .or(() -> config.get("name"))
            .orElseThrow(
                () ->
                    new WrongCallException(
                        "The config has no name. Give the connector's with --name.")));
  }

  /** Hands over each message once, although a restart can make Connect report it again. */
  Rest read(TopicReader reader, Consumer<DeadLetter> out) {
    List<TopicReader.Range> ranges = reader.ranges(name);
    if (ranges.isEmpty()) {
      throw new KafkaException(
          "Kafka has no topic %s. Connect creates it when the connector starts.".formatted(name));
    }
    Rest rest = new Rest();
    Set<List<Object>> seen = new HashSet<>();
    for (TopicReader.Range range : ranges) {
      reader.read(
          range,
          stored -> {
            DeadLetter letter = DeadLetter.of(stored).orElse(null);
            if (letter == null) {
              rest.withoutContext++;
            } else if (!letter.connector().equals(connector)) {
              rest.ofOthers.merge(letter.connector(), 1L, Long::sum);
            } else if (seen.add(List.of(letter.place(), Arrays.hashCode(stored.value())))) {
              out.accept(letter);
            }
            return true;
          });
    }
    return rest;
  }
}
