package io.cdfconnect.cli.deadletters;

import io.cdfconnect.cli.config.ConfigOptions;
import io.cdfconnect.cli.config.ConnectorConfig;
import io.cdfconnect.cli.deadletters.Decision.Action;
import io.cdfconnect.cli.dryrun.DryRun;
import io.cdfconnect.cli.kafka.Cluster;
import io.cdfconnect.cli.kafka.KafkaOptions;
import io.cdfconnect.cli.kafka.TopicReader;
import io.cdfconnect.cli.terminal.ExitCode;
import io.cdfconnect.cli.terminal.Terminal;
import io.cdfconnect.cli.terminal.WrongCallException;
import io.cdfconnect.sink.spi.SinkDefinition;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.apache.kafka.clients.producer.Producer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code dead-letters} command. */
@Command(
    name = "dead-letters",
    description = "Count a sink's dead letters by reason, or put them back on their topics.")
public final class DeadLettersCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Mixin private ConfigOptions options = new ConfigOptions();
  @Mixin private KafkaOptions kafka = new KafkaOptions();

  @Option(
      names = "--replay",
      order = 1,
      description = "Show which of them can go back on their topics.")
  private boolean replay;

  @Option(names = "--yes", order = 2, description = "Carry out the replay.")
  private boolean yes;

  @Option(
      names = "--again",
      order = 3,
      description = "Also replay those that have failed after a replay.")
  private boolean again;

  @Option(
      names = "--force",
      order = 4,
      description = "Also replay those that would undo a later message.")
  private boolean force;

  @Option(
      names = "--name",
      order = 5,
      paramLabel = "NAME",
      description = "The connector's name, if it is not the config's.")
  private @Nullable String name;

  public DeadLettersCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    ConnectorConfig config = options.load(terminal);
    if (!replay && (yes || again || force)) {
      throw new WrongCallException("--yes, --again and --force go with --replay.");
    }
    DeadLetterTopic topic = DeadLetterTopic.of(config, name);
    Cluster cluster = kafka.cluster(config, terminal);
    try (TopicReader reader = cluster.reader()) {
      return ExitCode.of(replay ? replay(config, topic, cluster, reader) : count(topic, reader));
    }
  }

  /** Returns whether there are dead letters. */
  private boolean count(DeadLetterTopic topic, TopicReader reader) {
    ReasonCounts counts = new ReasonCounts();
    DeadLetterTopic.Rest rest = topic.read(reader, counts::add);
    terminal.show(new CountsReport(topic, counts.groups(), rest.notes(), terminal.secrets()));
    return !counts.groups().isEmpty() || rest.hasUnknown();
  }

  /** Returns whether some dead letters stay behind. */
  private boolean replay(
      ConnectorConfig config, DeadLetterTopic topic, Cluster cluster, TopicReader reader) {
    List<DeadLetter> letters = new ArrayList<>();
    DeadLetterTopic.Rest rest = topic.read(reader, letters::add);
    List<String> notes = rest.notes();
    List<Decision> plan;
    try (DryRun mapper = mapper(config, notes)) {
      plan = Replay.plan(letters, reader, mapper, new ReplayPlanner.Permissions(again, force));
    }
    if (yes) {
      try (Producer<byte[], byte[]> producer = cluster.producer()) {
        Replay.write(
            plan.stream()
                .filter(each -> each.action() == Action.REPLAY)
                .map(Decision::letter)
                .toList(),
            producer);
      }
    }
    ReplayReport report = new ReplayReport(plan, yes, notes);
    terminal.show(report);
    return report.count(Action.HOLD_BACK) > 0 || rest.hasUnknown();
  }

  /** Null if the mapping needs a login or a plugin that is not to be had here. */
  private static @Nullable DryRun mapper(ConnectorConfig config, List<String> notes) {
    try {
      return new DryRun(config, (SinkDefinition) config.definition(), notes);
    } catch (WrongCallException e) {
      notes.add(
          "Messages are compared only by their keys, because the mapping cannot run here. "
              + e.getMessage());
      return null;
    }
  }
}
