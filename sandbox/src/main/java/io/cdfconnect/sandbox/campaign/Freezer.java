package io.cdfconnect.sandbox.campaign;

import io.cdfconnect.sandbox.Worker;
import io.cdfconnect.sandbox.client.ConnectClient;
import io.cdfconnect.sandbox.client.ConnectorConfig;
import io.cdfconnect.sandbox.client.ConnectorStatus;
import io.cdfconnect.sandbox.io.Wait;
import io.cdfconnect.sandbox.process.Tool;
import io.cdfconnect.sandbox.workload.UnfencedWriters;
import io.cdfconnect.sandbox.workload.Workload;
import java.util.stream.Stream;

/** Freezes a worker until the other has done its work, as a long pause of its machine would. */
final class Freezer {
  private final Workload workload;
  private final UnfencedWriters unfenced;
  private int restarts;

  Freezer(Workload workload, UnfencedWriters unfenced) {
    this.workload = workload;
    this.unfenced = unfenced;
  }

  /** Stops the victim's process, and returns what resumes it once it has been overtaken. */
  Runnable freeze(Worker victim, String clientId, ConnectClient survivor) {
    signal("STOP", victim);
    long begun = System.nanoTime();
    return () -> {
      Wait.until("a frozen worker's tasks to move", () -> !runsAny(victim, survivor));
      // If the sinks do not catch up, the campaign says so at the end of the episode.
      boolean unused = workload.awaitCatchUp();
      unfenced.froze(clientId, begun, System.nanoTime());
      signal("CONT", victim);
      Wait.until("a resumed worker to be given tasks", () -> runsAny(victim, survivor));
      restartMisreported(victim, survivor);
    };
  }

  /** How many connectors had to be restarted for a status that a resumed worker had left. */
  int restarts() {
    return restarts;
  }

  /**
   * A resumed worker reports that its old tasks have stopped, or that Kafka has fenced their
   * producers. Connect can let that report replace the status of their running successors, and only
   * a restart corrects it. Any other failure is left to fail the campaign.
   */
  private void restartMisreported(Worker victim, ConnectClient survivor) {
    for (ConnectorConfig connector : workload.connectors()) {
      if (statesOn(victim, survivor, connector).anyMatch(Freezer::isLeftOver)) {
        survivor.restart(connector.name());
        restarts++;
        Wait.until(
            connector.name() + " to restart",
            () -> statesOn(victim, survivor, connector).noneMatch(Freezer::isLeftOver));
      }
    }
  }

  private static boolean isLeftOver(ConnectorStatus.State state) {
    return state.state().equals("UNASSIGNED")
        || state.trace().contains("ProducerFencedException")
        || state.trace().contains("InvalidProducerEpochException");
  }

  private boolean runsAny(Worker worker, ConnectClient asked) {
    return workload.connectors().stream()
        .flatMap(connector -> statesOn(worker, asked, connector))
        .anyMatch(state -> state.state().equals("RUNNING"));
  }

  private static Stream<ConnectorStatus.State> statesOn(
      Worker worker, ConnectClient asked, ConnectorConfig connector) {
    return asked.status(connector.name()).stream()
        .flatMap(ConnectorStatus::all)
        .filter(state -> state.worker().equals(worker.connect().url().getAuthority()));
  }

  /** Java cannot send these signals, and a small system may have {@code kill} only in its shell. */
  private static void signal(String name, Worker worker) {
    Tool.run(new ProcessBuilder("sh", "-c", "kill -" + name + " " + worker.pid()));
  }
}
