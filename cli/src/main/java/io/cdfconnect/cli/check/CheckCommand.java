package io.cdfconnect.cli.check;

import io.cdfconnect.cli.config.ConfigOptions;
import io.cdfconnect.cli.config.ConnectorConfig;
import io.cdfconnect.cli.probe.Probe;
import io.cdfconnect.cli.probe.ProbeRun;
import io.cdfconnect.cli.probe.Probes;
import io.cdfconnect.cli.terminal.ExitCode;
import io.cdfconnect.cli.terminal.Terminal;
import io.cdfconnect.cli.terminal.WrongCallException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code check} command. */
@Command(
    name = "check",
    description = "Check a config against CDF, step by step and without a worker.")
public final class CheckCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Mixin private ConfigOptions options = new ConfigOptions();

  @Option(
      names = "--probe",
      order = 1,
      description = "Also test whether the project behaves as the connectors assume.")
  private boolean probe;

  @Option(
      names = "--yes",
      order = 2,
      description = "Let the probes create their resources without asking.")
  private boolean yes;

  @Option(
      names = "--assumption",
      order = 3,
      split = ",",
      paramLabel = "NAME",
      description = "Probe only these assumptions.")
  private List<String> assumptions = new ArrayList<>();

  @Option(
      names = "--wait",
      order = 4,
      paramLabel = "SECONDS",
      description = "How long a probe waits for CDF to show a change. The default is 30.")
  private int waitSeconds = 30;

  public CheckCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    ConnectorConfig config = options.load(terminal);
    if (!probe && (yes || !assumptions.isEmpty())) {
      throw new WrongCallException("--yes and --assumption go with --probe.");
    }
    if (waitSeconds < 1) {
      throw new WrongCallException("--wait must be at least 1.");
    }
    List<Probe> probes = probe ? Probes.named(assumptions) : List.of();
    Steps steps = Steps.take(config);
    if (!probe || steps.reachable().isEmpty()) {
      if (probe) {
        terminal.tell("The probes cannot run until the login reaches the project.");
      }
      return show(new CheckReport(steps.results(), null));
    }
    ProbeRun run = new ProbeRun(steps.reachable().get(), probes, Duration.ofSeconds(waitSeconds));
    run.plan().forEach(terminal::tell);
    if (!yes && !terminal.confirm("Run the probes?")) {
      show(new CheckReport(steps.results(), null));
      terminal.tell("The probes were not run, and nothing was created. Answer yes, or add --yes.");
      return ExitCode.WRONG_CALL;
    }
    try (StopSignal signal = StopSignal.listen(terminal)) {
      return show(new CheckReport(steps.results(), run.run(signal::isRaised, terminal::tell)));
    }
  }

  private int show(CheckReport report) {
    terminal.show(report);
    return ExitCode.of(report.hasFindings());
  }
}
