package io.cdfconnect.cli;

import io.cdfconnect.cli.check.CheckCommand;
import io.cdfconnect.cli.deadletters.DeadLettersCommand;
import io.cdfconnect.cli.dryrun.TryCommand;
import io.cdfconnect.cli.terminal.Causes;
import io.cdfconnect.cli.terminal.ConnectorLog;
import io.cdfconnect.cli.terminal.ExitCode;
import io.cdfconnect.cli.terminal.Terminal;
import io.cdfconnect.cli.terminal.WrongCallException;
import io.cdfconnect.common.Version;
import io.cdfconnect.common.client.CdfException;
import java.io.PrintWriter;
import java.io.StringWriter;
import org.apache.kafka.common.KafkaException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** Chooses the command, and turns whatever ends it into a message and an exit code. */
@Command(
    name = "cdf-connect",
    description = "Tools for the Kafka connectors of Cognite Data Fusion.",
    mixinStandardHelpOptions = true,
    versionProvider = Main.class,
    scope = ScopeType.INHERIT,
    sortOptions = false,
    abbreviateSynopsis = true,
    usageHelpWidth = 100,
    exitCodeListHeading = "%nExit codes:%n",
    exitCodeList = {"0:All is well.", "1:There are findings.", "2:The call is wrong."})
public final class Main implements CommandLine.IVersionProvider {
  public static void main(String[] args) {
    System.exit(run(Terminal.ofProcess(), args));
  }

  /** Runs one command and returns its exit code. */
  public static int run(Terminal terminal, String... args) {
    ConnectorLog.silenceConsole();
    StringWriter help = new StringWriter();
    int exitCode =
        new CommandLine(new Main())
            .addSubcommand(new TryCommand(terminal))
            .addSubcommand(new CheckCommand(terminal))
            .addSubcommand(new DeadLettersCommand(terminal))
            .setExpandAtFiles(false)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setOut(new PrintWriter(help))
            .setParameterExceptionHandler((e, unused) -> wrongCall(terminal, e))
            .setExecutionExceptionHandler((e, command, parsed) -> failure(terminal, e))
            .execute(args);
    help.toString().lines().forEach(terminal::print);
    return exitCode;
  }

  @Override
  public String[] getVersion() {
    return new String[] {"cdf-connect " + Version.get()};
  }

  private static int wrongCall(Terminal terminal, CommandLine.ParameterException e) {
    terminal.tell(e.getMessage() + "\n\n" + e.getCommandLine().getUsageMessage().stripTrailing());
    return ExitCode.WRONG_CALL;
  }

  private static int failure(Terminal terminal, Exception e) {
    if (e instanceof WrongCallException) {
      terminal.fail(String.valueOf(e.getMessage()));
      return ExitCode.WRONG_CALL;
    }
    if (e instanceof KafkaException || e instanceof CdfException) {
      terminal.fail(Causes.of(e));
    } else {
      StringWriter trace = new StringWriter();
      e.printStackTrace(new PrintWriter(trace));
      terminal.fail(trace.toString());
    }
    return ExitCode.FINDINGS;
  }
}
