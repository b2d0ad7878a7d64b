package io.cdfconnect.sandbox.workload;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.emulator.EmulatedProject;
import io.cdfconnect.emulator.control.Landings;
import io.cdfconnect.emulator.control.Writes;
import io.cdfconnect.sandbox.client.Message;
import io.cdfconnect.sandbox.io.Json;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** RAW rows, whose version is a column. */
final class Rows implements Kind.Sunk {
  @Override
  public String name() {
    return "raw";
  }

  @Override
  public void prepare(EmulatedProject cdf) {
    cdf.post("/raw/dbs/plant/tables?ensureParent=true", "{\"items\":[{\"name\":\"lab-samples\"}]}");
  }

  @Override
  public Map<String, String> sourceSettings() {
    return BRISK_LISTS;
  }

  @Override
  public String key(int item) {
    return "sample-" + item;
  }

  @Override
  public String value(Change change) {
    return Json.text(Map.of("version", change.version()));
  }

  @Override
  public List<Input> badMessages(int liveItem, int number) {
    return List.of(
        new Input(key(liveItem), "42"),
        new Input("bad-" + number, Json.text(Map.of("note", REFUSED))));
  }

  @Override
  public Optional<Change> landed(Landings.Landing landing) {
    return Kind.Sunk.landed(landing, Writes.Kind.RAW_ROW, "/version");
  }

  @Override
  public Stream<Change> stored(EmulatedProject cdf) {
    return cdf.rows("plant", "lab-samples").entrySet().stream()
        .map(row -> change(row.getKey(), row.getValue()));
  }

  @Override
  public Stream<Change> returned(Message message) {
    return Stream.of(change(message.key(), Json.parse(message.json().path("columns").asText())));
  }

  private static Change change(String key, JsonNode columns) {
    return new Change(Change.itemOf(key), columns.path("version").asInt(-1));
  }
}
