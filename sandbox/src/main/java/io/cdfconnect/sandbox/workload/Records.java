package io.cdfconnect.sandbox.workload;

import io.cdfconnect.emulator.EmulatedProject;
import io.cdfconnect.sandbox.client.Message;
import io.cdfconnect.sandbox.demo.PlantModel;
import io.cdfconnect.sandbox.io.Json;
import java.util.Map;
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
    return Json.text(Map.of("text", Long.toString(change.version()), "severity", "low"));
  }

  @Override
  public Stream<Change> stored(EmulatedProject cdf) {
    return cdf.records("plant-alarms").stream()
        .map(alarm -> Change.of(alarm, "/properties/plant/Alarm/text"));
  }

  @Override
  public Change returned(Message message) {
    return Change.ofKeyed(message, "/properties/text");
  }
}
