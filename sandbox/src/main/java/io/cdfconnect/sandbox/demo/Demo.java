package io.cdfconnect.sandbox.demo;

import io.cdfconnect.sandbox.Checkout;
import io.cdfconnect.sandbox.Sandbox;
import io.cdfconnect.sandbox.client.ConnectClient;
import io.cdfconnect.sandbox.client.ConnectorConfig;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;

/** Runs the steps. */
public final class Demo {
  private final List<DemoStep> steps = new ArrayList<>();
  private final Plant plant;

  public Demo(Sandbox sandbox) {
    this.plant = new Plant(sandbox.project(), sandbox.kafka());
    steps.add(new ReadingsStep());
    steps.add(new GatewaysStep());
    steps.add(new PumpsStep());
    steps.add(new AlarmsStep());
    steps.add(new WorkOrdersStep());
    steps.add(new LabSamplesStep());
    steps.add(new CatalogStep());
  }

  /** The names of the files in config-examples that the demo posts. */
  public List<String> examples() {
    return steps.stream().flatMap(step -> step.examples().stream()).toList();
  }

  /** Creates the topics and CDF resources that the examples name. */
  public void prepare() {
    steps.forEach(step -> step.prepare(plant));
    plant
        .kafka()
        .ensureTopics(connectors().stream().flatMap(c -> c.inputTopics().stream()).toList(), 1);
    connectors().forEach(plant.kafka()::ensureDeadLetterTopic);
  }

  /** Prints an account of the run, and returns whether everything arrived as it should. */
  public boolean run(ConnectClient connect, PrintStream out) {
    prepare();
    List<ConnectorConfig> connectors = connectors();
    out.printf("Posting %d files from config-examples/ to %s%n", connectors.size(), connect.url());
    connect.start(connectors);
    steps.forEach(step -> step.send(plant));

    Account account = new Account(out);
    for (DemoStep step : steps) {
      account.heading(step.title());
      step.verify(plant, account);
    }
    for (ConnectorConfig connector : connectors) {
      connect
          .status(connector.name())
          .flatMap(status -> status.failure())
          .ifPresent(trace -> account.wrong(connector.name() + " has failed: " + trace));
    }
    account.heading(account.isCorrect() ? "All counts are right." : "Some counts are WRONG.");
    return account.isCorrect();
  }

  private List<ConnectorConfig> connectors() {
    return examples().stream().map(Checkout::example).toList();
  }
}
