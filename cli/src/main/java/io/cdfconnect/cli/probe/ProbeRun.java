package io.cdfconnect.cli.probe;

import io.cdfconnect.cli.terminal.Table;
import io.cdfconnect.common.client.CdfClient;
import io.cdfconnect.common.client.Connection;
import io.cdfconnect.common.config.ConnectionConfig;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.apache.kafka.common.config.AbstractConfig;

/** Runs probes one after the other, and cleans up after each. */
public final class ProbeRun {
  private final AbstractConfig config;
  private final Connection connection;
  private final List<Probe> probes;
  private final Duration patience;

  /** It is short enough for a RAW database, and has only characters that a space may have. */
  private final String prefix = "cdf_connect_probe_" + UUID.randomUUID().toString().substring(0, 8);

  public ProbeRun(AbstractConfig config, List<Probe> probes, Duration patience) {
    this.config = config;
    this.connection =
        new ConnectionConfig(config)
            .connection()
            .impatient(Duration.ofSeconds(60), Duration.ofSeconds(10));
    this.probes = probes;
    this.patience = patience;
  }

  /** Says what the probes will create. */
  public List<String> plan() {
    Table table = new Table();
    probes.stream()
        .filter(probe -> !probe.creates.isEmpty())
        .forEach(probe -> table.add("", probe.assumption, probe.creates));
    if (table.lines().isEmpty()) {
      return List.of("These probes create nothing.");
    }
    List<String> lines = new ArrayList<>();
    lines.add(
        "In project %s at %s, each probe creates the following and then deletes it:"
            .formatted(connection.project(), connection.baseUrl()));
    lines.addAll(table.lines());
    lines.add(
        "All their names begin with %s. A source that reads the whole project will see them."
            .formatted(prefix));
    return lines;
  }

  public ProbeReport run(BooleanSupplier stopped, Consumer<String> progress) {
    Map<String, Verdict> verdicts = new LinkedHashMap<>();
    List<String> left = new ArrayList<>();
    try (CdfClient client = CdfClient.alone(connection, "probe")) {
      for (Probe probe : probes) {
        if (stopped.getAsBoolean()) {
          break;
        }
        if (!probe.creates.isEmpty()) {
          progress.accept("Probing " + probe.assumption + "...");
        }
        Workspace workspace =
            new Workspace(client, config, prefix + "_" + verdicts.size(), patience, stopped);
        try {
          verdicts.put(probe.assumption, probe.run(workspace));
        } finally {
          List<String> failures = workspace.cleanUp();
          failures.forEach(progress);
          left.addAll(failures);
        }
      }
    }
    return new ProbeReport(connection, verdicts, left);
  }
}
