package io.cdfconnect.sandbox.campaign;

import io.cdfconnect.emulator.EmulatedProject;
import io.cdfconnect.emulator.control.Fault;
import io.cdfconnect.emulator.control.Faults;
import io.cdfconnect.sandbox.Sandbox;
import io.cdfconnect.sandbox.client.ConnectorConfig;
import io.cdfconnect.sandbox.io.SandboxException;
import io.cdfconnect.sandbox.io.Wait;
import io.cdfconnect.sandbox.workload.Tally;
import io.cdfconnect.sandbox.workload.UnfencedWriters;
import io.cdfconnect.sandbox.workload.Workload;
import java.io.PrintStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BooleanSupplier;
import java.util.function.Function;

/**
 * Runs all connectors on two workers through rounds of faults. It then checks that nothing was lost
 * or duplicated, that any stale value came from a writer that CDF cannot fence, that exactly the
 * bad messages were dead-lettered, and that every task runs.
 */
public final class Campaign {
  private static final String HISTORY = "POST /timeseries/data/list";
  private static final Duration TROUBLE = Duration.ofSeconds(2);
  private static final Map<String, String> SETTINGS =
      Map.of(
          "tasks.max",
          "4",
          "cdf.request.timeout.ms",
          Long.toString(CdfTrouble.REQUEST_TIMEOUT.toMillis()));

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
    this.examples = examples.andThen(example -> example.with(SETTINGS).with(Cluster.OWN_LOGIN));
    this.report = new Report(out);
  }

  /**
   * Prints an account, and returns whether the data was right.
   *
   * @throws SandboxException if a task fails or the connectors stop making progress
   */
  public boolean run(Plan plan) {
    Random random = new Random(plan.seed());
    cdf.faults().seed(plan.seed());
    cdf.behaviour().latency(Duration.ofMillis(20)).listLag(Duration.ofSeconds(1));
    // Slow reads make the backfill last, so that the troubles strike in the middle of it.
    cdf.faults().add(Fault.delay(Duration.ofSeconds(3)).on(HISTORY).share(0.7));
    UnfencedWriters unfenced = new UnfencedWriters(CdfTrouble.REQUEST_TIMEOUT);
    try (Workload workload =
        new Workload(cdf, sandbox.kafka(), examples, plan.seed(), plan.demands(), unfenced)) {
      Freezer freezer = new Freezer(workload, unfenced);
      try (Cluster cluster = new Cluster(sandbox, cdf, workload.connectors(), freezer, random)) {
        workload.start(cluster.connect());
        report.start(
            plan.seed(), workload.connectors().size(), cluster.awaitRunning(), cluster.logs());
        playAll(plan, random, cluster, workload);
        catchUp(cluster, workload);
        List<Tally> tallies = workload.settle();
        boolean passed = tallies.stream().allMatch(Tally::isRight);
        report.end(tallies, cluster.awaitRunning(), freezer.restarts(), passed);
        return passed;
      }
    }
  }

  private void playAll(Plan plan, Random random, Cluster cluster, Workload workload) {
    try (Traffic traffic = new Traffic(workload, plan.changes())) {
      BooleanSupplier needsChanges = () -> workload.changesThroughSinks() < plan.changes();
      for (int round = 0; round < plan.rounds() || needsChanges.getAsBoolean(); round++) {
        for (Episode episode : Episode.round(random, round == 0)) {
          if (round < plan.rounds() || needsChanges.getAsBoolean()) {
            play(episode, cluster, workload, traffic);
            traffic.check();
          }
        }
      }
      catchUp(cluster, workload);
    }
  }

  private void play(Episode episode, Cluster cluster, Workload workload, Traffic traffic) {
    traffic.sendBadMessages(true);
    long historyReads = cdf.stats(HISTORY).successes();
    List<Faults.Active> faults = new ArrayList<>();
    for (CdfTrouble trouble : episode.cdf()) {
      List<Faults.Active> begun = trouble.begin(cdf, cluster.logins());
      Wait.until(trouble + " to strike a call", () -> hits(begun) > 0);
      faults.addAll(begun);
    }
    // A hang has to last until the client gives up on it.
    Wait.pause(
        episode.cdf().contains(CdfTrouble.HANGS)
            ? CdfTrouble.REQUEST_TIMEOUT.plusMillis(500)
            : TROUBLE);
    cluster.awaitRunning();
    Runnable mend = cluster.strike(episode.kafka());
    faults.forEach(Faults.Active::close);

    traffic.sendBadMessages(false);
    long troubleEnded = System.nanoTime();
    mend.run();
    catchUp(cluster, workload);
    report.episode(
        episode,
        hits(faults),
        cdf.stats(HISTORY).successes() - historyReads,
        Duration.ofNanos(System.nanoTime() - troubleEnded));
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
