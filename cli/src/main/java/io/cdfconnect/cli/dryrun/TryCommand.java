package io.cdfconnect.cli.dryrun;

import io.cdfconnect.cli.config.ConfigOptions;
import io.cdfconnect.cli.config.ConnectorConfig;
import io.cdfconnect.cli.config.Variables;
import io.cdfconnect.cli.terminal.ExitCode;
import io.cdfconnect.cli.terminal.Terminal;
import io.cdfconnect.cli.terminal.WrongCallException;
import io.cdfconnect.sink.spi.SinkDefinition;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The {@code try} command. */
@Command(
    name = "try",
    description = "Show what a sink would write for some messages, without writing anything.")
public final class TryCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Mixin private ConfigOptions options = new ConfigOptions();
  @Mixin private FileInput input = new FileInput();
  @Mixin private TopicInput kafka = new TopicInput();

  @Parameters(
      index = "1..*",
      paramLabel = "FILE",
      description =
          "The messages; without it, standard input. A line is a value, or a key, a tab and a"
              + " value. A key and a tab alone make a tombstone.")
  private List<Path> files = new ArrayList<>();

  @Option(
      names = "--topic",
      order = 2,
      paramLabel = "TOPIC",
      description =
          "The topic of the messages. For a file, the default is the first of the config's topics.")
  private @Nullable String topic;

  public TryCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    ConnectorConfig config = options.load(terminal);
    if (!(config.definition() instanceof SinkDefinition sink)) {
      throw new WrongCallException(
          "This is the config of a source, which reads from CDF and maps no messages. try is for"
              + " sinks; cdf-connect check tests a source's config.");
    }
    if (kafka.isUsed() && (!files.isEmpty() || input.hasOptions())) {
      throw new WrongCallException(
          "--from-topic takes the messages as they are in Kafka, so it goes with no FILE, --as,"
              + " --key, --header or --timestamp.");
    }
    List<String> notes = new ArrayList<>();
    try (DryRun run = new DryRun(config, sink, notes)) {
      List<InputMessage> messages =
          kafka.isUsed()
              ? kafka.read(config, topic, terminal, notes)
              : input.read(files, topic(config, notes), isCsv(config), terminal, notes);
      TryReport report = new TryReport(messages.stream().map(run::show).toList(), notes);
      terminal.show(report);
      return ExitCode.of(report.hasBadMessages());
    }
  }

  private String topic(ConnectorConfig config, List<String> notes) {
    if (topic != null) {
      return topic;
    }
    List<String> topics = config.list("topics");
    if (topics.isEmpty()) {
      throw new WrongCallException(
          "The config lists no topics, so say with --topic which one the messages come from.");
    }
    String first = Variables.withNames(topics.get(0));
    if (topics.size() > 1 || !first.equals(topics.get(0))) {
      notes.add("The messages are taken to come from %s. --topic names another.".formatted(first));
    }
    return first;
  }

  /** The connector's own key or that of a route may name the format. */
  private static boolean isCsv(ConnectorConfig config) {
    return config.props().entrySet().stream()
        .anyMatch(
            entry ->
                entry.getKey().matches("cdf\\.(.*\\.)?input\\.format")
                    && entry.getValue().strip().equalsIgnoreCase("csv"));
  }
}
