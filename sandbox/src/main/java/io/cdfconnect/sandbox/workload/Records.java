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

/** Records of a mutable stream, whose version is their text. */
final class Records implements Kind.Sunk {
  @Override
  public String name() {
    return "records";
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
    PlantModel.alarms(cdf, true);
  }

  @Override
  public Map<String, String> sinkSettings() {
    return Map.of("cdf.on.delete", "delete");
  }

  @Override
  public String key(int item) {
    return "alarm-" + item;
  }

  @Override
  public String value(Change change) {
    return Json.text(Map.of("text", Integer.toString(change.version()), "severity", "low"));
  }

  @Override
  public List<Input> badMessages(int liveItem, int number) {
    return List.of(
        new Input(key(liveItem), Json.text(Map.of("raisedAt", "soon"))),
        new Input("bad-" + number, Json.text(Map.of("text", REFUSED))),
        new Input("bad-" + number, Json.text(Map.of("pump", NOWHERE))));
  }

  @Override
  public Optional<Change> landed(Landings.Landing landing) {
    return Kind.Sunk.landed(landing, Writes.Kind.RECORD, "/plant/Alarm/text");
  }

  @Override
  public Stream<Change> stored(EmulatedProject cdf) {
    return cdf.records("plant-alarms").stream()
        .map(alarm -> Change.of(alarm, "/properties/plant/Alarm/text"));
  }

  @Override
  public Stream<Change> returned(Message message) {
    return Stream.of(Change.ofKeyed(message, "/properties/text"));
  }
}
