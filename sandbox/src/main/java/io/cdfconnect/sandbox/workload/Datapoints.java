package io.cdfconnect.sandbox.workload;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.emulator.EmulatedProject;
import io.cdfconnect.sandbox.client.Message;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** An item is one timestamp of one series, and its version is the value. */
final class Datapoints implements Kind.Sunk {
  private static final int SERIES = 50;
  private static final long FIRST_TIME = 1_767_225_600_000L;

  @Override
  public String name() {
    return "datapoints";
  }

  @Override
  public int changesPerTick() {
    return 250;
  }

  /** A subscription carries only what is written after the source has created it. */
  @Override
  public boolean isWatched(EmulatedProject cdf) {
    return !cdf.get("/timeseries/subscriptions").path("items").isEmpty();
  }

  @Override
  public Map<String, String> sourceSettings() {
    return Map.of("cdf.subscription.partitions", "4");
  }

  @Override
  public String key(int item) {
    return "pump-" + item % SERIES;
  }

  @Override
  public String value(Change change) {
    return "{\"externalId\":\"%s\",\"timestamp\":%s,\"value\":%s}"
        .formatted(key(change.item()), FIRST_TIME + change.item() / SERIES, change.version());
  }

  @Override
  public Stream<Change> stored(EmulatedProject cdf) {
    return IntStream.range(0, SERIES)
        .mapToObj(this::key)
        .flatMap(
            series ->
                cdf.datapoints(series).stream()
                    .map(
                        p ->
                            change(series, p.timestamp(), p.value() instanceof Double v ? v : -1)));
  }

  @Override
  public Change returned(Message message) {
    JsonNode point = message.json();
    return change(message.key(), point.path("timestamp").asLong(), point.path("value").asDouble());
  }

  private static Change change(String series, long time, double value) {
    return new Change((int) (time - FIRST_TIME) * SERIES + Change.itemOf(series), (long) value);
  }
}
