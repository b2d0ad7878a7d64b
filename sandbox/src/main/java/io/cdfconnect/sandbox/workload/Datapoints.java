package io.cdfconnect.sandbox.workload;

import io.cdfconnect.emulator.EmulatedProject;
import io.cdfconnect.emulator.control.Landings;
import io.cdfconnect.emulator.datapoints.Datapoint;
import io.cdfconnect.sandbox.client.ConnectorConfig;
import io.cdfconnect.sandbox.client.Message;
import io.cdfconnect.sandbox.io.Json;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Datapoints, in messages of one point. Any extra points go in one message for each series. */
final class Datapoints implements Kind.Sunk {
  private static final SeriesSet SERIES = new SeriesSet("pump-", 50);
  private static final int SINGLE_POINTS = 250;

  private final int extraPoints;

  Datapoints(int extraPoints) {
    this.extraPoints = extraPoints;
  }

  @Override
  public String name() {
    return "datapoints";
  }

  @Override
  public int changesPerTick() {
    return SINGLE_POINTS;
  }

  @Override
  public int extraChangesPerTick() {
    return extraPoints;
  }

  /** A subscription carries only what is written after the source has created it. */
  @Override
  public boolean isWatched(EmulatedProject cdf, ConnectorConfig source) {
    return cdf.get("/timeseries/subscriptions")
        .findValuesAsText("externalId")
        .contains(source.get("cdf.subscription"));
  }

  @Override
  public boolean offersExactlyOnce() {
    return true;
  }

  @Override
  public Map<String, String> sourceSettings() {
    return Map.of(
        "cdf.subscription.partitions",
        "4",
        "cdf.message.format",
        extraPoints > 0 ? "batch" : "point");
  }

  @Override
  public String key(int item) {
    return SERIES.seriesOf(item);
  }

  @Override
  public String value(Change change) {
    return "{\"externalId\":\"%s\",\"timestamp\":%s,\"value\":%s}"
        .formatted(key(change.item()), SERIES.timeOf(change.item()), change.version());
  }

  @Override
  public Stream<Input> messages(List<Change> changes) {
    return Stream.concat(
        changes.subList(0, SINGLE_POINTS).stream().map(this::message),
        SERIES.bySeries(changes.subList(SINGLE_POINTS, changes.size())));
  }

  @Override
  public List<Input> badMessages(int liveItem, int number) {
    String key = key(liveItem);
    long time = SERIES.timeOf(number);
    return List.of(
        new Input(key, Json.text(Map.of("externalId", key, "timestamp", "soon", "value", 1))),
        new Input(key, Json.text(Map.of("externalId", REFUSED, "timestamp", time, "value", 1))),
        new Input(key, Json.text(Map.of("instanceId", NOWHERE, "timestamp", time, "value", 1))));
  }

  @Override
  public Optional<Change> landed(Landings.Landing landing) {
    return landing.content() instanceof Datapoint point && landing.id().startsWith(SERIES.prefix())
        ? Optional.of(SERIES.change(landing.id(), point))
        : Optional.empty();
  }

  @Override
  public Stream<Change> stored(EmulatedProject cdf) {
    return SERIES.stored(cdf);
  }

  @Override
  public Stream<Change> returned(Message message) {
    return SERIES.returned(message);
  }
}
