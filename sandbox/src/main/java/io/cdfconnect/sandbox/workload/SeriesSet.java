package io.cdfconnect.sandbox.workload;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import io.cdfconnect.emulator.EmulatedProject;
import io.cdfconnect.emulator.datapoints.Datapoint;
import io.cdfconnect.sandbox.client.Message;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * Spreads items over time series. An item is one timestamp of one series, and its version is the
 * value.
 *
 * @param prefix what the series' external ids begin with
 */
record SeriesSet(String prefix, int size) {
  private static final long FIRST_TIME = 1_767_225_600_000L;

  Stream<String> all() {
    return IntStream.range(0, size).mapToObj(this::seriesOf);
  }

  String seriesOf(int item) {
    return prefix + item % size;
  }

  long timeOf(int item) {
    return FIRST_TIME + item / size;
  }

  /** For each series, its points in order, as both CDF and the sink take them. */
  Stream<Input> bySeries(List<Change> changes) {
    return changes.stream().collect(groupingBy(change -> change.item() % size)).values().stream()
        .map(this::entry);
  }

  private Input entry(List<Change> changes) {
    String series = seriesOf(changes.get(0).item());
    String points =
        changes.stream()
            .map(c -> "{\"timestamp\":" + timeOf(c.item()) + ",\"value\":" + c.version() + "}")
            .collect(joining(","));
    return new Input(series, "{\"externalId\":\"" + series + "\",\"datapoints\":[" + points + "]}");
  }

  Stream<Change> stored(EmulatedProject cdf) {
    return all().flatMap(id -> cdf.datapoints(id).stream().map(point -> change(id, point)));
  }

  /** Reads a message of the source, in either of its formats. */
  Stream<Change> returned(Message message) {
    JsonNode json = message.json();
    int series = Change.itemOf(message.key());
    if (json.path("op").asText().equals("delete")) {
      return LongStream.range(json.path("timestamp").asLong(), json.path("exclusiveEnd").asLong())
          .mapToObj(time -> change(series, time, Change.DELETED));
    }
    return (json.has("datapoints") ? json.path("datapoints").valueStream() : Stream.of(json))
        .map(p -> change(series, p.path("timestamp").asLong(), p.path("value").asInt(-1)));
  }

  Change change(String series, Datapoint point) {
    int version = point.value() instanceof Double value ? value.intValue() : -1;
    return change(Change.itemOf(series), point.timestamp(), version);
  }

  private Change change(int series, long time, int version) {
    return new Change(Math.toIntExact(time - FIRST_TIME) * size + series, version);
  }
}
