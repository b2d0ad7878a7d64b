package io.cdfconnect.sandbox.workload;

import io.cdfconnect.emulator.EmulatedProject;
import io.cdfconnect.sandbox.client.Message;
import io.cdfconnect.sandbox.demo.PlantModel;
import io.cdfconnect.sandbox.io.Json;
import java.util.Map;
import java.util.stream.Stream;

/** Nodes, whose version is their rated flow. */
final class Instances implements Kind.Sunk {
  @Override
  public String name() {
    return "instances";
  }

  @Override
  public boolean takesDeletes() {
    return true;
  }

  @Override
  public void prepare(EmulatedProject cdf) {
    PlantModel.pumps(cdf);
  }

  @Override
  public String key(int item) {
    return "pump-" + item;
  }

  @Override
  public String value(Change change) {
    return Json.text(Map.of("ratedFlow", change.version(), "state", "running"));
  }

  @Override
  public Stream<Change> stored(EmulatedProject cdf) {
    return cdf.instances("plant:Pump/v1").stream()
        .map(node -> Change.of(node, "/properties/ratedFlow"));
  }

  @Override
  public Change returned(Message message) {
    return Change.ofKeyed(message, "/properties/ratedFlow");
  }
}
