package io.cdfconnect.benchmarks;

import io.cdfconnect.sandbox.cli.Arguments;
import io.cdfconnect.sandbox.io.SandboxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What the command line asks for. {@link #USAGE} explains each part. */
record Options(
    List<String> cases,
    int sizePercent,
    int runs,
    String heap,
    List<String> jvmFlags,
    Optional<Path> against,
    Optional<Path> peer,
    Optional<Path> recordings,
    Map<String, String> overrides) {

  /** What Kafka's own start scripts give a worker. */
  private static final String JVM_FLAGS =
      "-XX:+UseG1GC -XX:MaxGCPauseMillis=20 -XX:InitiatingHeapOccupancyPercent=35"
          + " -XX:+ExplicitGCInvokesConcurrent -XX:MaxInlineLevel=15";

  static final String USAGE =
      """
      Usage: bin/sandbox bench [OPTIONS]

        --only A,B        Run these cases only: %s
        --size 100        Percent of the usual amount of data; a small one only shows that all works
        --runs 3          Timed runs of each measurement, after a warm-up; 2 more where CPU sets the rate
        --heap 2g         The workers' heap
        --jvm "FLAGS"     The workers' other JVM flags, in place of Kafka's defaults
        --against ZIP     Another build of the plugin, which takes turns with this one in the case messages
        --peer FOLDER     A plugin.path entry that holds Aiven's HTTP sink, to compare with
        --jfr FOLDER      Record the worker in one more run of each measurement
        --set KEY=VALUE   Change a key of every connector, baselines included; may be repeated
      """;

  static Options parse(List<String> commandLine, List<String> allCases) {
    Arguments arguments = new Arguments(commandLine);
    List<String> cases = List.of(arguments.text("--only", String.join(",", allCases)).split(","));
    if (!allCases.containsAll(cases)) {
      throw new SandboxException("--only takes some of: " + String.join(", ", allCases));
    }
    Options options =
        new Options(
            cases,
            arguments.number("--size", 100, 1, 1000),
            arguments.number("--runs", 3, 1, 100),
            arguments.text("--heap", "2g"),
            List.of(arguments.text("--jvm", JVM_FLAGS).strip().split("\\s+")),
            path(arguments, "--against"),
            path(arguments, "--peer"),
            path(arguments, "--jfr"),
            overrides(arguments));
    arguments.end();
    if (options.peer.filter(peer -> !Files.isDirectory(peer)).isPresent()) {
      throw new SandboxException("--peer: there is no folder " + options.peer.get());
    }
    if (options.against.filter(zip -> !Files.isRegularFile(zip)).isPresent()) {
      throw new SandboxException("--against: there is no file " + options.against.get());
    }
    return options;
  }

  /** This many thousands at full size, scaled to whole thousands. */
  int thousands(int atFullSize) {
    return 1000 * Math.max(1, atFullSize * sizePercent / 100);
  }

  private static Optional<Path> path(Arguments arguments, String option) {
    String text = arguments.text(option, "");
    return text.isEmpty() ? Optional.empty() : Optional.of(Path.of(text).toAbsolutePath());
  }

  private static Map<String, String> overrides(Arguments arguments) {
    Map<String, String> overrides = new HashMap<>();
    for (String pair = arguments.text("--set", "");
        !pair.isEmpty();
        pair = arguments.text("--set", "")) {
      String[] parts = pair.split("=", 2);
      if (parts.length < 2) {
        throw new SandboxException("--set takes KEY=VALUE, not " + pair);
      }
      overrides.put(parts[0], parts[1]);
    }
    return overrides;
  }
}
