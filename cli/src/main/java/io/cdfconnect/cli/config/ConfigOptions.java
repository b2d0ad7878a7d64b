package io.cdfconnect.cli.config;

import io.cdfconnect.cli.terminal.Terminal;
import java.nio.file.Path;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The arguments that every command takes. */
public final class ConfigOptions {
  @Parameters(
      index = "0",
      paramLabel = "CONFIG",
      description = "The connector's config, as JSON or as a properties file.")
  private Path file = Path.of("");

  @Option(names = "--json", order = 100, description = "Print the result as JSON.")
  private boolean json;

  /** Sets the terminal's form of output, and reads the config. */
  public ConnectorConfig load(Terminal terminal) {
    if (json) {
      terminal.useJson();
    }
    return ConnectorConfig.read(file, terminal);
  }
}
