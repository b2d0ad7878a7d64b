package io.cdfconnect.sandbox.campaign;

import io.cdfconnect.sandbox.client.DeadLetter;
import io.cdfconnect.sandbox.workload.Tally;
import java.io.PrintStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/** The campaign's account, printed as it goes. */
final class Report {
  private static final String EPISODE = "%6s  %-66s %8s %10s%n";
  private static final String TALLY = "%-11s %9s %9s %9s   %-20s %s%n";

  private final PrintStream out;
  private final long begun = System.nanoTime();

  Report(PrintStream out) {
    this.out = out;
  }

  void start(long seed, int connectors, int tasks, List<Path> logs) {
    out.printf(
        "Seed %d: %d connectors with %d tasks. The workers' logs:%n", seed, connectors, tasks);
    logs.forEach(log -> out.println("  " + log));
    out.println();
    out.printf(EPISODE, "at", "trouble", "faults", "caught up");
  }

  void episode(Episode episode, long faults, Duration recovery) {
    out.printf(EPISODE, elapsed(), episode, faults, "%.1f s".formatted(recovery.toMillis() / 1e3));
  }

  void end(List<Tally> tallies, List<DeadLetter> deadLetters, int tasks, boolean passed) {
    out.println();
    out.printf(TALLY, "", "", "", "", "lost/stale/surplus", "");
    out.printf(TALLY, "", "changes", "items", "returned", "in CDF", "back in Kafka");
    for (Tally t : tallies) {
      out.printf(
          TALLY,
          t.kind(),
          t.changes(),
          t.items(),
          t.returned(),
          text(t.inCdf()),
          text(t.inKafka()));
    }
    out.printf("%n%d dead letters. All %d tasks are RUNNING.%n", deadLetters.size(), tasks);
    deadLetters.stream().limit(5).forEach(letter -> out.println("  " + letter));
    out.println((passed ? "Passed" : "FAILED") + " after " + elapsed());
  }

  private String elapsed() {
    return Duration.ofNanos(System.nanoTime() - begun).toSeconds() + " s";
  }

  private static String text(Tally.Faults faults) {
    return faults.lost() + "/" + faults.stale() + "/" + faults.surplus();
  }
}
