package io.cdfconnect.sandbox.workload;

import io.cdfconnect.emulator.EmulatedProject;
import io.cdfconnect.emulator.control.Landings;
import io.cdfconnect.emulator.control.Writes;
import io.cdfconnect.sandbox.client.Message;
import io.cdfconnect.sandbox.demo.PlantModel;
import io.cdfconnect.sandbox.io.Json;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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
  public boolean offersExactlyOnce() {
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
  public List<Input> badMessages(int liveItem, int number) {
    return List.of(
        new Input(key(liveItem), Json.text(Map.of("ratedFlow", "plenty"))),
        new Input("bad-" + number, Json.text(Map.of("name", REFUSED))),
        new Input("bad-" + number, Json.text(Map.of("station", NOWHERE))));
  }

  @Override
  public Optional<Change> landed(Landings.Landing landing) {
    return Kind.Sunk.landed(landing, Writes.Kind.INSTANCE, "/sources/0/properties/ratedFlow");
  }

  @Override
  public Stream<Change> stored(EmulatedProject cdf) {
    return cdf.instances("plant:Pump/v1").stream()
        .map(node -> Change.of(node, "/properties/ratedFlow"));
  }

  @Override
  public Stream<Change> returned(Message message) {
    return Stream.of(Change.ofKeyed(message, "/properties/ratedFlow"));
  }
}
