package io.cdfconnect.sandbox.campaign;

import static java.util.stream.Collectors.joining;

import io.cdfconnect.sandbox.Checkout;
import io.cdfconnect.sandbox.workload.StaleValue;
import io.cdfconnect.sandbox.workload.Tally;
import java.io.PrintStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The campaign's account, printed as it goes. It ends with the results for docs/reliability.md. */
final class Report {
  private static final String EPISODE = "%6s  %-80s %7s %14s %10s%n";
  private static final int EXAMPLES = 3;

  private final PrintStream out;
  private final long begun = System.nanoTime();
  private final List<KafkaTrouble> struck = new ArrayList<>();
  private final List<Duration> recoveries = new ArrayList<>();
  private long faults;
  private int backfilling;

  Report(PrintStream out) {
    this.out = out;
  }

  void start(long seed, int connectors, int tasks, List<Path> logs) {
    out.printf(
        "Seed %d: %d connectors with %d tasks. The workers' logs:%n", seed, connectors, tasks);
    logs.forEach(log -> out.println("  " + log));
    out.println();
    out.printf(EPISODE, "at", "trouble", "faults", "history reads", "caught up");
  }

  void episode(Episode episode, long hits, long historyReads, Duration recovery) {
    struck.add(episode.kafka());
    recoveries.add(recovery);
    faults += hits;
    backfilling += historyReads > 0 ? 1 : 0;
    out.printf(EPISODE, elapsed(), episode, hits, historyReads, seconds(recovery));
  }

  void end(List<Tally> tallies, int tasks, int restarts, boolean passed) {
    tallies.forEach(this::examples);
    out.printf("%n%s%n", ResultsTable.of(tallies));
    out.printf(
        Locale.ROOT,
        "The sinks were sent %,d changes. There were %d episodes, with %s, %s, %s and %,d"
            + " injected faults, and the backfill was under way in %d of them. After an episode,"
            + " the sinks caught up in %s to %s. The campaign made %s after a freeze, and all %d"
            + " tasks were RUNNING at the end.%n%n",
        tallies.stream().filter(t -> t.messages().good() > 0).mapToLong(Tally::changes).sum(),
        struck.size(),
        counted(Collections.frequency(struck, KafkaTrouble.KILL), "kill"),
        counted(Collections.frequency(struck, KafkaTrouble.FREEZE), "freeze"),
        counted(Collections.frequency(struck, KafkaTrouble.BROKER_RESTART), "broker restart"),
        faults,
        backfilling,
        seconds(Collections.min(recoveries)),
        seconds(Collections.max(recoveries)),
        counted(restarts, "connector restart"),
        tasks);
    out.printf(
        "%s after %s, on %d cores with Java %d and Kafka %s%n",
        passed ? "Passed" : "FAILED",
        elapsed(),
        Runtime.getRuntime().availableProcessors(),
        Runtime.version().feature(),
        Checkout.KAFKA_VERSION);
  }

  private void examples(Tally tally) {
    for (StaleValue.Cause cause : StaleValue.Cause.values()) {
      list(
          "Traced stale values in " + tally.kind(),
          tally.traced().stream()
              .filter(stale -> stale.cause() == cause)
              .map(stale -> "Item " + stale.item() + ": " + stale.evidence()));
    }
    list("Wrong items in " + tally.kind(), tally.untraced().stream());
    list("Wrong dead letters in " + tally.kind(), tally.messages().wronglyReported().stream());
  }

  private void list(String heading, Stream<?> all) {
    String lines = all.limit(EXAMPLES).map(line -> "  " + line + "\n").collect(joining());
    if (!lines.isEmpty()) {
      out.printf("%n%s, for example:%n%s", heading, lines);
    }
  }

  private static String counted(int count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  private String elapsed() {
    return Duration.ofNanos(System.nanoTime() - begun).toSeconds() + " s";
  }

  private static String seconds(Duration time) {
    return String.format(Locale.ROOT, "%.1f s", time.toMillis() / 1e3);
  }
}
