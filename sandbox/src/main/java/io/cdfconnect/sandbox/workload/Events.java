package io.cdfconnect.sandbox.workload;

import io.cdfconnect.emulator.EmulatedProject;
import io.cdfconnect.emulator.control.Landings;
import io.cdfconnect.emulator.control.Writes;
import io.cdfconnect.sandbox.client.Message;
import io.cdfconnect.sandbox.io.Json;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Events, whose version is their description. */
final class Events implements Kind.Sunk {
  @Override
  public String name() {
    return "events";
  }

  @Override
  public Map<String, String> sourceSettings() {
    return BRISK_LISTS;
  }

  @Override
  public String key(int item) {
    return "order-" + item;
  }

  @Override
  public String value(Change change) {
    return Json.text(
        Map.of(
            "externalId", key(change.item()), "description", Integer.toString(change.version())));
  }

  @Override
  public List<Input> badMessages(int liveItem, int number) {
    String live = key(liveItem);
    String own = "bad-" + number;
    return List.of(
        new Input(live, Json.text(Map.of("externalId", live, "startTime", "soon"))),
        new Input(own, Json.text(Map.of("externalId", own, "description", REFUSED))),
        new Input(own, Json.text(Map.of("externalId", own, "assetIds", List.of(1)))));
  }

  @Override
  public Optional<Change> landed(Landings.Landing landing) {
    return Kind.Sunk.landed(landing, Writes.Kind.EVENT, "/description");
  }

  @Override
  public Stream<Change> stored(EmulatedProject cdf) {
    return cdf.events().stream().map(event -> Change.of(event, "/description"));
  }

  @Override
  public Stream<Change> returned(Message message) {
    return Stream.of(Change.of(message.json(), "/description"));
  }
}
