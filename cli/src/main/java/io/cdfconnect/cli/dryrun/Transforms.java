package io.cdfconnect.cli.dryrun;

import io.cdfconnect.cli.config.ConnectorConfig;
import io.cdfconnect.cli.config.Plugins;
import io.cdfconnect.cli.terminal.Causes;
import io.cdfconnect.cli.terminal.WrongCallException;
import io.cdfconnect.sink.spi.BadMessageException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.connect.sink.SinkRecord;
import org.apache.kafka.connect.transforms.Transformation;
import org.jspecify.annotations.Nullable;

/** Applies the config's transforms, each under its predicate, as a worker does. */
final class Transforms {
  private record Stage(
      String alias, Predicate<SinkRecord> applies, Transformation<SinkRecord> transform) {}

  private final ConnectorConfig config;
  private final List<Stage> stages;

  Transforms(ConnectorConfig config) {
    this.config = config;
    stages = config.list("transforms").stream().map(this::stage).toList();
  }

  /**
   * Returns null for a record that a transform drops, and tells {@code dropped} which one did.
   *
   * @throws BadMessageException if a transform refuses the record
   */
  @Nullable SinkRecord apply(SinkRecord record, Consumer<String> dropped) {
    SinkRecord current = record;
    for (Stage stage : stages) {
      try {
        current = stage.applies().test(current) ? stage.transform().apply(current) : current;
      } catch (RuntimeException e) {
        throw new BadMessageException(
            "The transform " + stage.alias() + " refused it. " + Causes.of(e));
      }
      if (current == null) {
        dropped.accept("The transform " + stage.alias() + " drops it.");
        return null;
      }
    }
    return current;
  }

  @SuppressWarnings("unchecked") // A transform takes any kind of record.
  private Stage stage(String alias) {
    String prefix = "transforms." + alias + ".";
    Transformation<SinkRecord> transform = create(Transformation.class, prefix);
    Map<String, String> settings = config.withPrefix(prefix);
    settings.keySet().removeAll(Set.of("predicate", "negate"));
    transform.configure(settings);
    boolean negate = config.get(prefix + "negate").map(Boolean::parseBoolean).orElse(false);
    Predicate<SinkRecord> applies =
        config
            .get(prefix + "predicate")
            .map(this::predicate)
            .map(predicate -> negate ? predicate.negate() : predicate)
            .orElse(record -> true);
    return new Stage(alias, applies, transform);
  }

  @SuppressWarnings("unchecked") // A predicate takes any kind of record.
  private Predicate<SinkRecord> predicate(String alias) {
    String prefix = "predicates." + alias + ".";
    org.apache.kafka.connect.transforms.predicates.Predicate<SinkRecord> predicate =
        create(org.apache.kafka.connect.transforms.predicates.Predicate.class, prefix);
    predicate.configure(config.withPrefix(prefix));
    return predicate::test;
  }

  /** Going on without a transform would show writes that the connector does not make. */
  private <T> T create(Class<T> type, String prefix) {
    String key = prefix + "type";
    String name = config.get(key).orElseThrow(() -> new ConfigException(key + " is missing."));
    return Plugins.create(type, name)
        .orElseThrow(
            () ->
                new WrongCallException(
                    ("%s is %s, and cdf-connect has only the transforms that come with Kafka. Try"
                            + " what it puts out, with a copy of the config that leaves it out.")
                        .formatted(key, name)));
  }
}
