package io.cdfconnect.sandbox.campaign;

import io.cdfconnect.emulator.EmulatedProject;
import io.cdfconnect.emulator.control.Faults;
import io.cdfconnect.sandbox.Sandbox;
import io.cdfconnect.sandbox.client.ConnectorConfig;
import io.cdfconnect.sandbox.client.DeadLetter;
import io.cdfconnect.sandbox.io.SandboxException;
import io.cdfconnect.sandbox.io.Wait;
import io.cdfconnect.sandbox.workload.Tally;
import io.cdfconnect.sandbox.workload.Workload;
import java.io.PrintStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;

/**
 * Runs all connectors on two workers through rounds of faults, then checks that nothing was lost,
 * that every item has its newest value, that nothing was dead-lettered and that every task runs.
 */
public final class Campaign {
  private static final Duration REQUEST_TIMEOUT = Duration.ofSeconds(5);
  private static final Duration TROUBLE = Duration.ofSeconds(2);
  private static final Map<String, String> SETTINGS =
      Map.of("tasks.max", "4", "cdf.request.timeout.ms", Long.toString(REQUEST_TIMEOUT.toMillis()));

  private final Sandbox sandbox;
  private final EmulatedProject cdf;
  private final Function<String, ConnectorConfig> examples;
  private final Report report;

  /**
   * Nothing starts before {@link #run}.
   *
   * @param examples gives a file of config-examples, aimed at {@code cdf}
   */
  public Campaign(
      Sandbox sandbox,
      EmulatedProject cdf,
      Function<String, ConnectorConfig> examples,
      PrintStream out) {
    this.sandbox = sandbox;
    this.cdf = cdf;
    this.examples = examples.andThen(example -> example.with(SETTINGS));
    this.report = new Report(out);
  }

  /**
   * Prints an account, and returns whether the data was right. The seed fixes the changes and the
   * order of the faults, but not how they interleave.
   *
   * @throws SandboxException if a task fails or the connectors stop making progress
   */
  public boolean run(long seed, int rounds) {
    Random random = new Random(seed);
    cdf.faults().seed(seed);
    cdf.behaviour().latency(Duration.ofMillis(20)).listLag(Duration.ofSeconds(1));
    try (Workload workload = new Workload(cdf, sandbox.kafka(), examples, seed);
        Cluster cluster = new Cluster(sandbox, workload.connectors(), random)) {
      workload.start(cluster.connect());
      report.start(seed, workload.connectors().size(), cluster.awaitRunning(), cluster.logs());
      try (Traffic unused = new Traffic(workload)) {
        for (int round = 0; round < rounds; round++) {
          Episode.round(random).forEach(episode -> play(episode, cluster, workload));
        }
      }
      catchUp(cluster, workload);
      List<Tally> tallies = workload.settle();
      List<DeadLetter> deadLetters = workload.deadLetters();
      boolean passed = tallies.stream().allMatch(Tally::isRight) && deadLetters.isEmpty();
      report.end(tallies, deadLetters, cluster.awaitRunning(), passed);
      return passed;
    }
  }

  private void play(Episode episode, Cluster cluster, Workload workload) {
    List<Faults.Active> faults = new ArrayList<>();
    for (CdfTrouble trouble : episode.cdf()) {
      List<Faults.Active> begun = trouble.begin(cdf);
      Wait.until(trouble + " to strike a call", () -> hits(begun) > 0);
      faults.addAll(begun);
    }
    // A hang has to last until the client gives up on it.
    Wait.pause(
        episode.cdf().contains(CdfTrouble.HANGS) ? REQUEST_TIMEOUT.plusMillis(500) : TROUBLE);
    cluster.awaitRunning();
    Runnable mend = cluster.strike(episode.kafka());
    faults.forEach(Faults.Active::close);

    long troubleEnded = System.nanoTime();
    mend.run();
    catchUp(cluster, workload);
    report.episode(episode, hits(faults), Duration.ofNanos(System.nanoTime() - troubleEnded));
  }

  private static void catchUp(Cluster cluster, Workload workload) {
    boolean caughtUp = workload.awaitCatchUp();
    cluster.awaitRunning();
    if (!caughtUp) {
      throw new SandboxException("A sink has stopped committing offsets, although its tasks run");
    }
  }

  private static long hits(List<Faults.Active> faults) {
    return faults.stream().mapToLong(Faults.Active::hits).sum();
  }
}
