package io.cdfconnect.sandbox.workload;

import static java.util.stream.Collectors.joining;

import io.cdfconnect.emulator.EmulatedProject;
import io.cdfconnect.sandbox.client.ConnectorConfig;
import io.cdfconnect.sandbox.client.Message;
import io.cdfconnect.sandbox.io.Json;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Series that have a history before their source starts, which only a backfill can read. That
 * history is overwritten and deleted while the backfill reads it.
 */
final class Backfill implements Kind.Direct {
  private static final SeriesSet SERIES = new SeriesSet("well-", 10);

  private final int history;

  Backfill(int history) {
    this.history = history;
  }

  @Override
  public String name() {
    return "backfill";
  }

  @Override
  public int history() {
    return history;
  }

  @Override
  public int changesPerTick() {
    return 100;
  }

  @Override
  public boolean takesDeletes() {
    return true;
  }

  @Override
  public void prepare(EmulatedProject cdf) {
    List<?> items = SERIES.all().map(series -> Map.of("externalId", series)).toList();
    cdf.post("/timeseries", Json.text(Map.of("items", items)));
  }

  @Override
  public ConnectorConfig source(Function<String, ConnectorConfig> examples) {
    ConnectorConfig example = examples.apply("datapoints-source");
    Object prefix = Map.of("property", List.of("externalId"), "value", SERIES.prefix());
    return example
        .named(example.name() + "-backfill")
        .with("kafka.topic", example.get("kafka.topic") + "-backfill")
        .with("cdf.subscription", "wells")
        .with("cdf.subscription.partitions", 2)
        .with("cdf.filter", Json.text(Map.of("prefix", prefix)))
        .with("cdf.backfill.from", "earliest")
        .with("cdf.message.format", "batch");
  }

  @Override
  public void write(List<Change> changes, EmulatedProject cdf) {
    // A request may name a point only once.
    Map<Integer, Change> last = new TreeMap<>();
    changes.forEach(change -> last.put(change.item(), change));
    List<Change> upserts = last.values().stream().filter(change -> !change.isDelete()).toList();
    cdf.post(
        "/timeseries/data",
        SERIES.bySeries(upserts).map(Input::value).collect(joining(",", "{\"items\":[", "]}")));
    List<?> deletes = last.values().stream().filter(Change::isDelete).map(Backfill::range).toList();
    if (!deletes.isEmpty()) {
      cdf.post("/timeseries/data/delete", Json.text(Map.of("items", deletes)));
    }
  }

  private static Map<String, Object> range(Change change) {
    long time = SERIES.timeOf(change.item());
    String series = SERIES.seriesOf(change.item());
    return Map.of("externalId", series, "inclusiveBegin", time, "exclusiveEnd", time + 1);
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
