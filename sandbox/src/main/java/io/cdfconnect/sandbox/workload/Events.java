package io.cdfconnect.sandbox.workload;

import io.cdfconnect.emulator.EmulatedProject;
import io.cdfconnect.sandbox.client.Message;
import io.cdfconnect.sandbox.io.Json;
import java.util.Map;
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
        Map.of("externalId", key(change.item()), "description", Long.toString(change.version())));
  }

  @Override
  public Stream<Change> stored(EmulatedProject cdf) {
    return cdf.events().stream().map(event -> Change.of(event, "/description"));
  }

  @Override
  public Change returned(Message message) {
    return Change.of(message.json(), "/description");
  }
}
